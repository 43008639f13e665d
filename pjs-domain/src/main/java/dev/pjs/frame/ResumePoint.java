package dev.pjs.frame;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where an interrupted stream goes on (R3), written {@code ID:SEQ}.
 *
 * @param id the id in the stream's skeleton
 * @param seq that of the last skeleton or patch applied
 */
public record ResumePoint(String id, int seq) {
    private static final Pattern FORM = Pattern.compile("(.*):([0-9]{1,9})");

    public ResumePoint {
        if (seq < 0) {
            throw new IllegalArgumentException("seq: " + seq + " (expected 0 or more)");
        }
    }

    /** Reads {@code ID:SEQ}, as in the {@code after} parameter and the {@code Last-Event-ID} header. */
    public static ResumePoint parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("after: '" + text + "' (expected ID:SEQ, such as 3f9a:4)");
        }
        return new ResumePoint(parts.group(1), Integer.parseInt(parts.group(2)));
    }

    @Override
    public String toString() {
        return id + ':' + seq;
    }
}
