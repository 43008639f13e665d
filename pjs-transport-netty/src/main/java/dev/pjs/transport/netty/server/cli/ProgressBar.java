package dev.pjs.transport.netty.server.cli;

import dev.pjs.document.JsonData.JsonObject;
import dev.pjs.frame.Frame;
import dev.pjs.infrastructure.client.LiveDocument;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;

/**
 * The progress line of {@code pjs get}. A stream does not announce its size, only the lengths of its main arrays, so
 * the bar fills with their elements. When no elements are outstanding, it is indeterminate: a marker moves back and forth.
 */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 20;
    private static final String MARK = "<=>";
    private static final long REDRAW_INTERVAL_NANOS = 100_000_000;

    // A line that wraps could not be drawn over, so wrapping is off while it is written.
    private static final String CLEAR = "\r\033[K";
    private static final String NO_WRAP = "\033[?7l";
    private static final String WRAP = "\033[?7h";

    private final PrintStream terminal;
    private final LongSupplier nanos;
    private List<String> arrays = List.of();
    private long bytes;
    private long drawnAt;
    private int drawCount;

    ProgressBar(PrintStream terminal, LongSupplier nanos) {
        this.terminal = terminal;
        this.nanos = nanos;
    }

    synchronized void show(LiveDocument document, Frame frame) {
        if (frame.type() == Frame.Type.SKELETON) {
            bytes = 0;
            arrays = frame.field("lengths").orElse(null) instanceof JsonObject lengths
                    ? List.copyOf(lengths.members().keySet())
                    : List.of();
        }
        bytes += frame.size() + 1;
        long now = nanos.getAsLong();
        if (!frame.isLast() && (drawCount == 0 || now - drawnAt >= REDRAW_INTERVAL_NANOS)) {
            terminal.print(CLEAR + NO_WRAP + line(document, frame) + WRAP);
            terminal.flush();
            drawnAt = now;
            drawCount++;
        }
    }

    /** Erases the progress line. */
    @Override
    public synchronized void close() {
        if (drawCount > 0) {
            terminal.print(CLEAR);
            terminal.flush();
        }
    }

    private String line(LiveDocument document, Frame frame) {
        long expected = 0;
        long arrived = 0;
        for (String array : arrays) {
            int length = document.length(array).orElse(0);
            expected += length;
            arrived += countArrived(document, array, length);
        }
        String bar;
        String items = "";
        if (arrived < expected) {
            bar = "=".repeat((int) (WIDTH * arrived / expected)) + '>';
            items = String.format(Locale.ROOT, "%,d of %,d items, ", arrived, expected);
        } else {
            int way = WIDTH - MARK.length();
            bar = " ".repeat(way - Math.abs(drawCount % (2 * way) - way)) + MARK;
        }
        return String.format(
                Locale.ROOT,
                "[%s] %s%,d kB, priority %s",
                bar + " ".repeat(WIDTH - bar.length()),
                items,
                bytes / 1000,
                frame.priority());
    }

    /** Elements arrive in order, so a binary search counts them without a snapshot of the whole array. */
    private static int countArrived(LiveDocument document, String array, int length) {
        int low = 0;
        for (int high = length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (document.snapshot(array + '/' + middle).isPresent()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
