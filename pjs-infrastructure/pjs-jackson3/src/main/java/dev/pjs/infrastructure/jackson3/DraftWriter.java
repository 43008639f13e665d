package dev.pjs.infrastructure.jackson3;

import dev.pjs.application.binding.LateFactory;
import dev.pjs.application.binding.MapperErrors;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.ObjectWriter;

/** Serializes an object into a {@link Draft}, and later the results of its late values, all with the same settings. */
record DraftWriter(ObjectWriter writer, LateFactory lateFactory, Limits limits) {

    Draft draft(@Nullable Object value) {
        DraftOutput output = new DraftOutput(this);
        try {
            writer.writeValue(output, value);
            return output.toDraft(0);
        } catch (JacksonException | InvalidJsonException failure) {
            throw MapperErrors.unwritable(failure);
        }
    }

    /** A writer for the result of a late value, to which the root's type and name do not apply. */
    DraftWriter forLateValue() {
        return new DraftWriter(writer.forType(Object.class).withoutRootName(), lateFactory, limits);
    }
}
