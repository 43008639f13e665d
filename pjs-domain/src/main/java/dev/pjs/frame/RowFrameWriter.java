package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.Wire;
import dev.pjs.internal.Internal;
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
 * Writes, as NDJSON, the frames of a document in which one array receives its rows one by one, in constant memory.
 *
 * <p>Whole rows are appended a frame's worth at a time. The enclosing document, and any row that is too large for one
 * frame, go through {@link Plan}, and those frames are renumbered into this stream. Not thread-safe.
 */
@Internal
public final class RowFrameWriter {
    private final OutputStream out;
    private final JsonPointer rows;
    private final byte[] data;
    private int length;
    private int seq;

    /** How many rows have been sent, and how many more wait in {@link #data}. */
    private long sent;

    private int waiting;

    /**
     * Writes the frames of the enclosing document. The output is never flushed or closed.
     *
     * @param array the empty array in that document which the rows go into
     */
    public RowFrameWriter(OutputStream out, Document enclosing, Node array, int frameBytes) throws IOException {
        this.out = out;
        this.rows = array.pointer();
        this.data = new byte[frameBytes];
        for (Node frame : plan(enclosing, "$=high")) {
            writeRenumbered(
                    frame, "", place -> place.contains(rows) ? siblingsAlongPath(array, place) : List.of(place));
        }
    }

    /** Adds a row, which is the range of {@code bytes} that {@code json} covers. */
    public void write(Node json, byte[] bytes) throws IOException {
        if (length + json.size() + 2 > data.length) {
            flush();
        }
        if (json.size() + 2 > data.length) {
            writeLarge(json);
            return;
        }
        data[length] = (byte) (waiting++ == 0 ? '[' : ',');
        System.arraycopy(bytes, json.start(), data, length + 1, json.size());
        length += json.size() + 1;
    }

    /** Writes the buffered rows as a patch, if there are any. */
    public void flush() throws IOException {
        if (waiting > 0) {
            patch(",\"pending\":\"\"");
        }
    }

    /** Ends the stream with {@code complete}. */
    public void finish() throws IOException {
        patch(",\"done\":[\"\"]");
        print("{\"type\":\"complete\",\"seq\":" + seq + "}\n");
    }

    /** Ends the stream with an error, after the rows so far. */
    public void abort(String reason) throws IOException {
        flush();
        print(Frame.error(seq, "aborted", reason) + "\n");
    }

    private void patch(String rest) throws IOException {
        print("{\"type\":\"patch\",\"seq\":" + seq++ + ",\"priority\":" + Priority.MEDIUM.value() + ",\"path\":"
                + Wire.quote(rows) + ",\"at\":" + sent + ",\"data\":" + (waiting == 0 ? "[" : ""));
        out.write(data, 0, length);
        print("]" + rest + "}\n");
        sent += waiting;
        waiting = 0;
        length = 0;
    }

    /** Plans an array of this one row, whose places then move from {@code /0} to where the row belongs. */
    private void writeLarge(Node row) throws IOException {
        Document alone = Document.of(("[" + row + "]").getBytes(StandardCharsets.UTF_8), Wire.FRAME_LIMITS);
        String rowPath = rows + "/" + sent;
        List<Node> frames = plan(alone, "$=medium");
        for (Node frame : frames.subList(1, frames.size())) {
            writeRenumbered(frame, rowPath, place -> {
                if (place.equals(JsonPointer.ROOT)) {
                    return row.kind() == Node.Kind.NUMBER ? List.of() : List.of(JsonPointer.of(rowPath));
                }
                return List.of(moved(place.toString(), rowPath));
            });
        }
        sent++;
    }

    private static JsonPointer moved(String place, String rowPath) {
        return JsonPointer.of(rowPath.isEmpty() ? place : rowPath + place.substring("/0".length()));
    }

    /** The skeleton and patches of a document. */
    private List<Node> plan(Document document, String rule) {
        List<Node> frames = new ArrayList<>();
        for (Frame frame : Plan.of(document, List.of(Rule.parse(rule)), PriorityStrategy.flat(), data.length)) {
            if (!frame.isLast()) {
                frames.add(Document.of(frame.toByteArray(), Wire.FRAME_LIMITS).root());
            }
        }
        return frames;
    }

    /**
     * Sends a planned frame as the next of this stream, which cannot be resumed and does not know its length.
     *
     * @param rowPath the place of the row that the frame is part of; empty for the enclosing document
     * @param finished what is really finished when the plan says that a place is
     */
    private void writeRenumbered(Node frame, String rowPath, Function<JsonPointer, List<JsonPointer>> finished)
            throws IOException {
        StringJoiner fields = new StringJoiner(",", "{", "}\n");
        for (Node field : frame.children()) {
            String value = switch (field.name()) {
                case "id" -> "";
                case "seq" -> String.valueOf(seq++);
                case "path" ->
                    !rowPath.isEmpty() && field.text().isEmpty()
                            ? Wire.quote(rows) + ",\"at\":" + sent
                            : Wire.quote(moved(field.text(), rowPath));
                case "open" -> places(field, place -> List.of(moved(place.toString(), rowPath)));
                case "done" -> places(field, finished);
                case "pending" -> rowPath.isEmpty() ? "" : field.toString(); // It would call the array of rows whole.
                case "lengths" -> lengths(field);
                default -> field.toString();
            };
            if (!value.isEmpty()) {
                fields.add('"' + field.name() + "\":" + value);
            }
        }
        print(fields.toString());
    }

    private static String places(Node list, Function<JsonPointer, List<JsonPointer>> mapping) {
        StringJoiner places = new StringJoiner(",", "[", "]").setEmptyValue("");
        for (Node place : list.children()) {
            mapping.apply(JsonPointer.of(place.text())).forEach(mapped -> places.add(Wire.quote(mapped)));
        }
        return places.toString();
    }

    private String lengths(Node lengths) {
        StringJoiner known = new StringJoiner(",", "{", "}").setEmptyValue("");
        for (Node array : lengths.children()) {
            if (!array.hasName(rows.toString())) {
                known.add(new JsonString(array.name()) + ":" + array);
            }
        }
        return known.toString();
    }

    /** All that can be unfinished inside one of the array's ancestors, but for the way down to the array. */
    private static List<JsonPointer> siblingsAlongPath(Node array, JsonPointer ancestor) {
        List<JsonPointer> places = new ArrayList<>();
        for (Node step = array; step.depth() > ancestor.tokens().size(); step = step.parent()) {
            for (Node sibling : step.parent().children()) {
                if (!sibling.equals(step) && (sibling.isContainer() || sibling.kind() == Node.Kind.STRING)) {
                    places.add(sibling.pointer());
                }
            }
        }
        return places;
    }

    private void print(String text) throws IOException {
        out.write(text.getBytes(StandardCharsets.UTF_8));
    }
}
