package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.record.RecordCounts;
import dev.pjs.infrastructure.record.Progress;
import java.io.PrintStream;
import java.util.Locale;
import java.util.function.LongSupplier;

/** The progress line of {@code pjs convert}. */
final class ConversionProgress implements AutoCloseable {
    private static final long REDRAW_INTERVAL_NANOS = 100_000_000;
    private static final String CLEAR = "\r\033[K";

    private final PrintStream terminal;
    private final LongSupplier nanos;
    private final long startedAt;
    private long drawnAt;
    private boolean drawn;

    ConversionProgress(PrintStream terminal, LongSupplier nanos) {
        this.terminal = terminal;
        this.nanos = nanos;
        this.startedAt = nanos.getAsLong();
    }

    void show(Progress progress) {
        long now = nanos.getAsLong();
        if (!drawn || now - drawnAt >= REDRAW_INTERVAL_NANOS) {
            String share = progress.fraction().isPresent()
                    ? (int) (100 * progress.fraction().getAsDouble()) + "%, "
                    : "";
            terminal.printf(
                    Locale.ROOT,
                    "%s%s %s%,d rows",
                    CLEAR,
                    progress.scanning() ? "scanning" : "writing",
                    share,
                    progress.rows());
            terminal.flush();
            drawnAt = now;
            drawn = true;
        }
    }

    void printSummary(RecordCounts counts, String file) {
        close();
        double seconds = (double) (nanos.getAsLong() - startedAt) / 1e9;
        terminal.printf(
                Locale.ROOT, "%s: %,d rows, %,d bytes, %.1f s%n", file, counts.items(), counts.bytes(), seconds);
    }

    /** Erases the progress line. */
    @Override
    public void close() {
        if (drawn) {
            drawn = false;
            terminal.print(CLEAR);
            terminal.flush();
        }
    }
}
