package dev.pjs.infrastructure.jackson3;

import dev.pjs.application.binding.DraftBuffer;
import dev.pjs.application.binding.WriteContexts;
import dev.pjs.priority.Priority;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.TokenStreamContext;

/**
 * Where Jackson writes one object. Serializers find it as the output target of their generator, which also works when a
 * custom serializer calls them through the generator.
 */
final class DraftOutput extends DraftBuffer<TokenStreamContext> {
    private static final int NO_RANGE = -1;

    private static final WriteContexts<TokenStreamContext> CONTEXTS = new WriteContexts<>() {
        @Override
        public int depth(TokenStreamContext container) {
            return container.getNestingDepth();
        }

        @Override
        public int count(TokenStreamContext container) {
            return container.getEntryCount();
        }

        @Override
        public TokenStreamContext parent(TokenStreamContext container) {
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
        return json.streamWriteOutputTarget() instanceof DraftOutput output ? output : null;
    }

    /** Gives a priority to what is written in the current container from now until {@link #close(JsonGenerator, int)}. */
    static int open(JsonGenerator json, Priority priority) {
        DraftOutput output = of(json);
        return output == null ? NO_RANGE : output.openRange(json.streamWriteContext(), priority);
    }

    static void close(JsonGenerator json, int range) {
        DraftOutput output = of(json);
        if (output != null) {
            output.closeRange(range, json.streamWriteContext());
        }
    }
}
