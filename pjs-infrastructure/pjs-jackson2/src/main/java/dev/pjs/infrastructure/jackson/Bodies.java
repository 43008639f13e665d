package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import java.io.IOException;

/** Reads the bodies of requests. A refusal names the place, and leaves out Jackson's words, which name Java classes. */
final class Bodies {
    private Bodies() {}

    static <T> T read(ObjectMapper mapper, Document body, Class<T> type) {
        try {
            T value = mapper.readValue(body.root().toByteArray(), type);
            if (value == null) {
                throw Problem.badRequest("the body is null");
            }
            return value;
        } catch (InvalidDefinitionException programsFault) {
            throw new IllegalArgumentException("cannot read a body as " + type.getName(), programsFault);
        } catch (UnrecognizedPropertyException unknown) {
            throw Problem.badRequest("the body has an unknown member at '" + placeOf(unknown) + "'");
        } catch (JsonMappingException misfit) {
            throw misfit.getCause() instanceof Problem byConstructor
                    ? byConstructor
                    : Problem.badRequest("the body has a value that does not fit at '" + placeOf(misfit) + "'");
        } catch (IOException outOfRange) {
            throw Problem.badRequest("the body has a value that is too large");
        }
    }

    private static JsonPointer placeOf(JsonMappingException failure) {
        JsonPointer place = JsonPointer.ROOT;
        for (JsonMappingException.Reference step : failure.getPath()) {
            place = step.getFieldName() != null
                    ? place.child(step.getFieldName())
                    : place.child(Math.max(0, step.getIndex()));
        }
        return place;
    }
}
