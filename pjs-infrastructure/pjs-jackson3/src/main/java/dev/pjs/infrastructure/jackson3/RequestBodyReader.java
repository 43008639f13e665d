package dev.pjs.infrastructure.jackson3;

import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;

/**
 * Binds a request body to a Java type. An error gives the JSON Pointer of the bad value, but not Jackson's message,
 * which would show Java class names to the client.
 */
final class RequestBodyReader {
    private RequestBodyReader() {}

    static <T> T read(ObjectMapper mapper, Document body, Class<T> type) {
        try {
            T value = mapper.readValue(body.root().toByteArray(), type);
            if (value == null) {
                throw Problem.badRequest("the body is null");
            }
            return value;
        } catch (InvalidDefinitionException invalidType) {
            throw new IllegalArgumentException("cannot read a body as " + type.getName(), invalidType);
        } catch (UnrecognizedPropertyException unknown) {
            throw Problem.badRequest("the body has an unknown member at '" + pointerOf(unknown) + "'");
        } catch (DatabindException mismatch) {
            throw mismatch.getCause() instanceof Problem byConstructor
                    ? byConstructor
                    : Problem.badRequest("the body has a value that does not fit at '" + pointerOf(mismatch) + "'");
        } catch (JacksonException outOfRange) {
            throw Problem.badRequest("the body has a value that is too large");
        }
    }

    private static JsonPointer pointerOf(DatabindException failure) {
        JsonPointer pointer = JsonPointer.ROOT;
        for (JacksonException.Reference step : failure.getPath()) {
            pointer = step.getPropertyName() != null
                    ? pointer.child(step.getPropertyName())
                    : pointer.child(Math.max(0, step.getIndex()));
        }
        return pointer;
    }
}
