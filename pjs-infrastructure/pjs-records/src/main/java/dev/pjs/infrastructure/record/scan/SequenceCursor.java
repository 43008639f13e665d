package dev.pjs.infrastructure.record.scan;

import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON values in sequence as records, whatever separates them: nothing, line breaks, other white space, record
 * separators or byte order marks. The records never depend on the layout, or on where a read ends. JSON Lines is only
 * faster, because a line break shows where a value ends without a scan.
 */
public final class SequenceCursor extends TextCursor {
    private final Consumer<String> warnings;
    private @Nullable String onlyRecordWarning;
    private boolean hasInvalidRecord;

    public SequenceCursor(InputWindow window, Consumer<String> warnings) {
        super(window);
        this.warnings = warnings;
    }

    @Override
    boolean load() throws IOException {
        if (window.peekValue() == InputWindow.END) {
            if (number() == 1 && onlyRecordWarning != null) {
                warnings.accept(onlyRecordWarning);
            }
            return false;
        }
        int end = window.valueEnd();
        if (number() == 0) {
            onlyRecordWarning = InputAdvice.forOnlyRecord(loadOne(end).root());
        } else if (end >= window.batchLimit() || hasInvalidRecord || !loadBatch()) {
            loadOne(end);
        }
        return true;
    }

    private boolean loadBatch() {
        int guess = guessChunkEnd();
        if (guess > window.position
                && shouldTryFastPath()
                && recordFastPath(loadAll(indexLines(window.bytes, window.position, guess), guess))) {
            return true;
        }
        JoinedValues values = JoinedValues.scanned(window.bytes, window.position, window.batchLimit());
        hasInvalidRecord = !loadAll(values.index(window.limits), values.sourceEnd());
        return !hasInvalidRecord;
    }

    /** The start of the last line that is not indented and closes nothing, and so probably begins a value. */
    @Override
    int guessChunkEnd() {
        byte[] text = window.bytes;
        int i = window.batchLimit() - 1;
        while (i > window.position && (text[i - 1] != '\n' || Whitespace.is(text[i]) || (text[i] | 0x20) == '}')) {
            i--;
        }
        return Math.max(i, window.position);
    }

    @Override
    @Nullable
    RowBatch index(byte[] chunk) {
        RowBatch lines = indexLines(chunk, 0, chunk.length);
        if (lines != null) {
            return lines;
        }
        JoinedValues values = JoinedValues.scanned(chunk, 0, chunk.length);
        return values.sourceEnd() == chunk.length ? values.index(window.limits) : null;
    }

    /** Indexes whole lines, if each is exactly one minified value. */
    private @Nullable RowBatch indexLines(byte[] text, int from, int to) {
        JoinedValues lines = JoinedValues.lines(text, from, to);
        RowBatch batch = lines == null ? null : lines.index(window.limits);
        return lines != null && batch != null && lines.match(batch) ? batch : null;
    }
}
