package dev.pjs.application.document;

import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.priority.Rule;
import java.util.List;

/** The port to a JSON Schema validator. Thread-safe. Validation may be slow, so do not call it on an event loop. */
public interface SchemaValidator {

    /**
     * Checks a document against a schema.
     *
     * @return the rules that the schema sets for the document
     * @throws Problem 422 if the document breaks the schema or costs too much to check, 400 if the schema is wrong, and 503
     *     if another try may succeed
     */
    List<Rule> admit(Document document, Document schema);
}
