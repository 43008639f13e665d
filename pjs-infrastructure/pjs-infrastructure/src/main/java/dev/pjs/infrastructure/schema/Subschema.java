package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Schema;
import com.networknt.schema.keyword.RefValidator;
import dev.pjs.document.JsonPointer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A place in a compiled schema, for reading what it says. References lead where they lead the validator.
 *
 * @param json a schema, or a list or map of schemas; a missing node if the keyword is absent
 * @param base a schema of the resource that it lies in
 */
record Subschema(JsonNode json, JsonPointer pointer, Schema base) {

    static Subschema of(Schema schema) {
        return new Subschema(
                schema.getSchemaNode(),
                JsonPointer.of(schema.getSchemaLocation().getFragment().toString()),
                schema);
    }

    boolean exists() {
        return !json.isMissingNode();
    }

    Subschema get(String name) {
        return enter(json.path(name), pointer.child(name));
    }

    /** The schemas of a list or of a map. */
    List<Subschema> children() {
        List<Subschema> children = new ArrayList<>();
        json.fieldNames().forEachRemaining(name -> children.add(get(name)));
        for (int i = 0; json.isArray() && i < json.size(); i++) {
            children.add(enter(json.get(i), pointer.child(i)));
        }
        return children;
    }

    /** Where its reference leads. A dynamic one is taken as it is written. */
    Optional<Subschema> target() {
        JsonNode reference = json.has("$ref") ? json.get("$ref") : json.path("$dynamicRef");
        if (!reference.isTextual()) {
            return Optional.empty();
        }
        RefValidator resolver = new RefValidator(base.getSchemaLocation(), reference, base, base.getSchemaContext());
        return Optional.ofNullable(resolver.getSchemaRef().getSchema()).map(Subschema::of);
    }

    @SuppressWarnings("ReferenceEquality")
    private Subschema enter(JsonNode child, JsonPointer location) {
        WorkBudget.current().spend(WorkBudget.STEPS_PER_VISIT);
        if (child.path("$id").isTextual()) {
            for (Schema resource : base.getSchemaContext().getSchemaResources().values()) {
                if (resource.getSchemaNode() == child) {
                    return new Subschema(child, location, resource);
                }
            }
        }
        return new Subschema(child, location, base);
    }
}
