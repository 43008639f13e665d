package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.ObjectCodec;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import java.io.IOException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Writes an object, and in their time the results of its late values, all with the same settings. */
record Drafter(ObjectCodec codec, ObjectWriter writer, Executor executor, Limits limits) {

    Draft draft(@Nullable Object value) {
        Recording recording = new Recording(this);
        try {
            try (JsonGenerator json = writer.createGenerator(recording)) {
                writer.writeValue(json.setCodec(codec), value);
            }
            return recording.toDraft();
        } catch (IOException | InvalidJsonException failure) {
            if (failure.getCause() instanceof LimitExceededException tooLarge) {
                throw tooLarge;
            }
            throw new IllegalArgumentException("cannot write the object as JSON: " + failure.getMessage(), failure);
        }
    }

    /** For a value inside the document, to which the root's type and name do not apply. */
    Drafter forPart() {
        return new Drafter(codec, writer.forType((JavaType) null).withoutRootName(), executor, limits);
    }
}
