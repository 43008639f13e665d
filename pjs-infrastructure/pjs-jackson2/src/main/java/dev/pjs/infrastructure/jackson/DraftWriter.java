package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.ObjectCodec;
import com.fasterxml.jackson.databind.ObjectWriter;
import dev.pjs.application.binding.LateFactory;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Serializes an object into a {@link Draft}, and later the results of its late values, all with the same settings. */
record DraftWriter(ObjectCodec codec, ObjectWriter writer, LateFactory lateFactory, Limits limits) {

    Draft draft(@Nullable Object value) {
        DraftOutput output = new DraftOutput(this);
        try {
            int rootValues;
            try (JsonGenerator json = writer.createGenerator(output)) {
                writer.writeValue(IndexingGenerator.wrap(json.setCodec(codec), output), value);
                rootValues = json.getOutputContext().getEntryCount();
            }
            return output.toDraft(rootValues);
        } catch (IOException | InvalidJsonException failure) {
            throw MapperErrors.unwritable(failure);
        }
    }

    /** A writer for the result of a late value, to which the root's type and name do not apply. */
    DraftWriter forLateValue() {
        return new DraftWriter(codec, writer.forType(Object.class).withoutRootName(), lateFactory, limits);
    }
}
