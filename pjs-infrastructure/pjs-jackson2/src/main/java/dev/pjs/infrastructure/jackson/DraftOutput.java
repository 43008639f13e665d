package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonStreamContext;
import dev.pjs.application.binding.DraftBuffer;
import dev.pjs.application.binding.WriteContexts;
import dev.pjs.priority.Priority;
import org.jspecify.annotations.Nullable;

/**
 * Where Jackson writes one object. Serializers find it as the output target of their generator, which also works when a
 * custom serializer calls them through the generator.
 */
final class DraftOutput extends DraftBuffer<JsonStreamContext> {
    private static final int NO_RANGE = -1;

    private static final WriteContexts<JsonStreamContext> CONTEXTS = new WriteContexts<>() {
        @Override
        public int depth(JsonStreamContext container) {
            return container.getNestingDepth();
        }

        @Override
        public int count(JsonStreamContext container) {
            return container.getEntryCount();
        }

        @Override
        public JsonStreamContext parent(JsonStreamContext container) {
            return container.getParent();
        }
    };

    final DraftWriter draftWriter;

    DraftOutput(DraftWriter draftWriter) {
        super(draftWriter.limits(), CONTEXTS);
        this.draftWriter = draftWriter;
    }

    /** Null if the generator writes somewhere else, such as into a tree. */
    static @Nullable DraftOutput of(JsonGenerator json) {
        return json.getOutputTarget() instanceof DraftOutput output ? output : null;
    }

    /** Gives a priority to what is written in the current container from now until {@link #close(JsonGenerator, int)}. */
    static int open(JsonGenerator json, Priority priority) {
        DraftOutput output = of(json);
        return output == null ? NO_RANGE : output.openRange(json.getOutputContext(), priority);
    }

    static void close(JsonGenerator json, int range) {
        DraftOutput output = of(json);
        if (output != null) {
            output.closeRange(range, json.getOutputContext());
        }
    }
}
