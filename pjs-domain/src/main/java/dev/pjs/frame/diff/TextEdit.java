package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.document.RawText;
import dev.pjs.frame.diff.EditFrames.Place;
import java.util.List;

/** Rebuilds a string (E4), or lengthens it. */
final class TextEdit implements Edit {
    /** Room for three counts, and for the quotes and brackets around a text. */
    private static final int MAX_STEP_BYTES = 64;

    /** Keeps code points, passes over others, and then inserts a range of the new string. Each may be none. */
    record Step(int keep, int skip, int from, int to) {}

    private final Node result;
    private final List<Step> steps;

    /** Whether the only step keeps all of the old string and adds to it. */
    private final boolean appends;

    private final long size;

    TextEdit(Node result, List<Step> steps, boolean appends) {
        this.result = result;
        this.steps = steps;
        this.appends = appends;
        EditOutput counter = EditOutput.counting();
        writeTo(counter);
        this.size = counter.length();
    }

    /** The edit that makes this string from an empty one. */
    static TextEdit appendingAll(Node string) {
        return new TextEdit(string, List.of(new Step(0, 0, string.start() + 1, string.end() - 1)), true);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void writeTo(EditOutput out) {
        out.put(appends ? "[\"append\"" : "[\"splice\"");
        for (Step step : steps) {
            if (!appends) {
                putCounts(step.keep, step.skip, out);
            }
            putText(step.from, step.to, out);
        }
        out.put(']');
    }

    @Override
    public void split(Place place, EditFrames frames) {
        int room = frames.frameBytes - MAX_STEP_BYTES;
        if (appends) {
            for (int from = steps.get(0).from, to; from < steps.get(0).to; from = to) {
                to = result.textBoundary(from, from + room);
                EditOutput out = EditOutput.writing(frames.frameBytes).put("[\"append\"");
                frames.add(place, putText(from, to, out).put(']').toByteArray());
            }
            return;
        }
        // Each frame begins by keeping the code points that the frames before it have made final.
        EditOutput out = null;
        int done = 0;
        for (Step step : steps) {
            done += step.keep;
            int keep = step.keep;
            int skip = step.skip;
            int from = step.from;
            do {
                if (out == null) {
                    out = EditOutput.writing(frames.frameBytes).put("[\"splice\"");
                    keep = done;
                }
                int to = Math.min(step.to, result.textBoundary(from, from + room - (int) out.length()));
                putText(from, to, putCounts(keep, skip, out));
                done += codePoints(from, to);
                keep = 0;
                skip = 0;
                from = to;
                if (out.length() > room - MAX_STEP_BYTES) {
                    frames.add(place, out.put(']').toByteArray());
                    out = null;
                }
            } while (from < step.to);
        }
        if (out != null) {
            frames.add(place, out.put(']').toByteArray());
        }
    }

    private int codePoints(int from, int to) {
        // A zero follows, since the length of a surrogate depends on the next byte.
        byte[] text = new byte[to - from + 1];
        RawText.copy(result, from, to, text, 0);
        int count = 0;
        for (int at = 0; at < to - from; at += RawText.codePointLength(text, at)) {
            count++;
        }
        return count;
    }

    private static EditOutput putCounts(int keep, int skip, EditOutput out) {
        if (keep > 0) {
            out.put(',').put(keep);
        }
        return skip > 0 ? out.put(',').put(-skip) : out;
    }

    private EditOutput putText(int from, int to, EditOutput out) {
        return from < to ? out.put(",\"").put(result, from, to).put('"') : out;
    }
}
