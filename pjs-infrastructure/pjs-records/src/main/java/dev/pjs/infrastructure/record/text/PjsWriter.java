package dev.pjs.infrastructure.record.text;

import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.record.scan.RecordLimits;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;

/**
 * Appends whole rows to an array, a frame's worth at a time. The envelope, and a row that is too large for one frame, are
 * cut by the planner, and its frames are fitted into this stream.
 */
public final class PjsWriter implements RecordWriter {
    private final OutputStream out;
    private final JsonPointer arrayPath;
    private final byte[] data;
    private int length;
    private int seq;

    /** How many rows have been sent, and how many more wait in {@link #data}. */
    private long sentRows;

    private int bufferedRows;

    public PjsWriter(OutputStream out, RecordEnvelope envelope, int frameBytes) throws IOException {
        this.out = out;
        this.arrayPath = envelope.array().pointer();
        this.data = new byte[frameBytes];
        for (Node frame : plan(envelope.document(), "$=high")) {
            writePlanned(frame, "", pointer -> pointer.contains(arrayPath) ? siblingsAlongPath(envelope.array(), pointer) : List.of(pointer));
        }
    }

    @Override
    public void write(Row row) throws IOException {
        Node json = row.json();
        if (length + json.size() + 2 > data.length) {
            flush();
        }
        if (json.size() + 2 > data.length) {
            writeLarge(json);
            return;
        }
        data[length] = (byte) (bufferedRows++ == 0 ? '[' : ',');
        System.arraycopy(row.bytes(), json.start(), data, length + 1, json.size());
        length += json.size() + 1;
    }

    @Override
    public void flush() throws IOException {
        if (bufferedRows > 0) {
            patch("");
        }
    }

    @Override
    public void finish() throws IOException {
        patch(",\"done\":[\"\"]");
        print("{\"type\":\"complete\",\"seq\":" + seq + "}\n");
    }

    @Override
    public void abort(String reason) throws IOException {
        flush();
        print(Frame.error(seq, "aborted", reason) + "\n");
    }

    private void patch(String rest) throws IOException {
        print("{\"type\":\"patch\",\"seq\":" + seq++ + ",\"priority\":" + Priority.MEDIUM.value() + ",\"path\":"
                + quote(arrayPath) + ",\"at\":" + sentRows + ",\"data\":" + (bufferedRows == 0 ? "[" : ""));
        out.write(data, 0, length);
        print("]" + rest + "}\n");
        sentRows += bufferedRows;
        bufferedRows = 0;
        length = 0;
    }

    /** Plans an array of this one row, whose places then move from {@code /0} to where the row belongs. */
    private void writeLarge(Node row) throws IOException {
        Document singleRow = Document.of(("[" + row + "]").getBytes(StandardCharsets.UTF_8), RecordLimits.MAXIMUM);
        String rowPath = arrayPath + "/" + sentRows;
        List<Node> frames = plan(singleRow, "$=medium");
        for (Node frame : frames.subList(1, frames.size())) {
            writePlanned(frame, rowPath, pointer -> {
                if (pointer.equals(JsonPointer.ROOT)) {
                    return row.kind() == Node.Kind.NUMBER ? List.of() : List.of(JsonPointer.of(rowPath));
                }
                return List.of(rebase(pointer.toString(), rowPath));
            });
        }
        sentRows++;
    }

    private static JsonPointer rebase(String pointer, String rowPath) {
        return JsonPointer.of(rowPath.isEmpty() ? pointer : rowPath + pointer.substring("/0".length()));
    }

    /** The skeleton and patches of a document. */
    private List<Node> plan(Document document, String rule) {
        List<Node> frames = new ArrayList<>();
        for (Frame frame : Plan.of(document, List.of(Rule.parse(rule)), PriorityStrategy.flat(), data.length)) {
            if (!frame.isLast()) {
                frames.add(Document.of(frame.toByteArray(), RecordLimits.MAXIMUM).root());
            }
        }
        return frames;
    }

    /**
     * Sends a planned frame as the next of this stream, which cannot be resumed and does not know its length.
     *
     * @param home the place of the row that the frame is part of; empty for the envelope
     * @param finished what is really finished when the plan says that a place is
     */
    private void writePlanned(Node frame, String rowPath, Function<JsonPointer, List<JsonPointer>> finished) throws IOException {
        StringJoiner fields = new StringJoiner(",", "{", "}\n");
        for (Node field : frame.children()) {
            String value = switch (field.name()) {
                case "id" -> "";
                case "seq" -> String.valueOf(seq++);
                case "path" ->
                    !rowPath.isEmpty() && field.text().isEmpty()
                            ? quote(arrayPath) + ",\"at\":" + sentRows
                            : quote(rebase(field.text(), rowPath));
                case "open" -> pointers(field, pointer -> List.of(rebase(pointer.toString(), rowPath)));
                case "done" -> pointers(field, finished);
                case "lengths" -> lengths(field);
                default -> field.toString();
            };
            if (!value.isEmpty()) {
                fields.add('"' + field.name() + "\":" + value);
            }
        }
        print(fields.toString());
    }

    private static String pointers(Node list, Function<JsonPointer, List<JsonPointer>> mapping) {
        StringJoiner pointers = new StringJoiner(",", "[", "]").setEmptyValue("");
        for (Node pointer : list.children()) {
            mapping.apply(JsonPointer.of(pointer.text())).forEach(mapped -> pointers.add(quote(mapped)));
        }
        return pointers.toString();
    }

    private String lengths(Node lengths) {
        StringJoiner known = new StringJoiner(",", "{", "}").setEmptyValue("");
        for (Node array : lengths.children()) {
            if (!array.hasName(arrayPath.toString())) {
                known.add(new JsonString(array.name()) + ":" + array);
            }
        }
        return known.toString();
    }

    /** All that can be unfinished inside one of the array's ancestors, but for the way down to the array. */
    private static List<JsonPointer> siblingsAlongPath(Node array, JsonPointer ancestor) {
        List<JsonPointer> pointers = new ArrayList<>();
        for (Node step = array; step.depth() > ancestor.tokens().size(); step = step.parent()) {
            for (Node sibling : step.parent().children()) {
                if (!sibling.equals(step) && (sibling.isContainer() || sibling.kind() == Node.Kind.STRING)) {
                    pointers.add(sibling.pointer());
                }
            }
        }
        return pointers;
    }

    private static String quote(JsonPointer pointer) {
        return new JsonString(pointer.toString()).toString();
    }

    private void print(String text) throws IOException {
        out.write(text.getBytes(StandardCharsets.UTF_8));
    }
}
