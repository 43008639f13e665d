package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Late;
import dev.pjs.priority.Priority;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collects the JSON of one object, and the positions of its annotated and late values. Serializers find it as the
 * output target of their generator, which also works when a custom serializer calls them through the codec.
 */
final class DraftOutput extends OutputStream {
    private static final int NO_RANGE = -1;

    final DraftWriter draftWriter;
    private final ByteArrayBuilder bytes = new ByteArrayBuilder();
    private final PriorityRangeLog ranges = new PriorityRangeLog();
    private final Map<JsonPointer, Late> lateValues = new HashMap<>();

    DraftOutput(DraftWriter draftWriter) {
        this.draftWriter = draftWriter;
    }

    /** Null if the generator writes somewhere else, such as into a tree. */
    static @Nullable DraftOutput of(JsonGenerator json) {
        return json.getOutputTarget() instanceof DraftOutput output ? output : null;
    }

    /** Gives a priority to what is written in the current container from now until {@link #close(JsonGenerator, int)}. */
    static int open(JsonGenerator json, Priority priority) {
        DraftOutput output = of(json);
        return output == null ? NO_RANGE : output.ranges.open(json.getOutputContext(), priority);
    }

    static void close(JsonGenerator json, int range) {
        DraftOutput output = of(json);
        if (output != null) {
            output.ranges.close(range, json.getOutputContext());
        }
    }

    /** Registers the {@code null} that was just written as the placeholder of a late value. */
    void late(JsonGenerator json, Late value) {
        lateValues.put(JsonPointer.of(json.getOutputContext().pathAsPointer().toString()), value);
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] source, int offset, int length) {
        draftWriter.limits().checkSize((long) bytes.size() + length);
        bytes.write(source, offset, length);
    }

    Draft toDraft() {
        Limits limits = draftWriter.limits();
        Document document = Document.of(bytes.toByteArray(), limits);
        Draft draft = Draft.of(document);
        if (!ranges.isEmpty()) {
            draft = draft.ranked(new AnnotationStrategy(document, ranges));
        }
        return lateValues.isEmpty() ? draft : draft.with(lateValues);
    }
}
