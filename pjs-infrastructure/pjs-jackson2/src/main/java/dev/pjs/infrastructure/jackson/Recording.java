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
 * One object as it is written: its bytes, and where its annotated and late values are. Serializers find it as the target
 * of their generator, so it also reaches those that a custom serializer calls through the codec.
 */
final class Recording extends OutputStream {
    private static final int NOT_RECORDED = -1;

    final Drafter drafter;
    private final ByteArrayBuilder bytes = new ByteArrayBuilder();
    private final MarkLog marks = new MarkLog();
    private final Map<JsonPointer, Late> lates = new HashMap<>();

    Recording(Drafter drafter) {
        this.drafter = drafter;
    }

    /** Null if the generator writes somewhere else, such as into a tree. */
    static @Nullable Recording of(JsonGenerator json) {
        return json.getOutputTarget() instanceof Recording recording ? recording : null;
    }

    /** Gives a priority to what is written in the current container from now until {@link #close(JsonGenerator, int)}. */
    static int open(JsonGenerator json, Priority priority) {
        Recording recording = of(json);
        return recording == null ? NOT_RECORDED : recording.marks.open(json.getOutputContext(), priority);
    }

    static void close(JsonGenerator json, int run) {
        Recording recording = of(json);
        if (recording != null) {
            recording.marks.close(run, json.getOutputContext());
        }
    }

    /** Says that the {@code null} which was written last stands for a late value. */
    void late(JsonGenerator json, Late value) {
        lates.put(JsonPointer.of(json.getOutputContext().pathAsPointer().toString()), value);
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] piece, int offset, int length) {
        drafter.limits().checkSize((long) bytes.size() + length);
        bytes.write(piece, offset, length);
    }

    Draft toDraft() {
        Limits limits = drafter.limits();
        Document document = Document.of(bytes.toByteArray(), limits);
        Draft draft = Draft.of(document);
        if (!marks.isEmpty()) {
            draft = draft.ranked(new AnnotationMarks(document, marks));
        }
        return lates.isEmpty() ? draft : draft.with(lates);
    }
}
