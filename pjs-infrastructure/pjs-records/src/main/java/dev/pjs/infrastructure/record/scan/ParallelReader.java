package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.Row;
import dev.pjs.infrastructure.record.io.Throwables;
import dev.pjs.internal.TextPosition;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Reads a text cursor on all cores, and keeps the order of the rows.
 *
 * <p>The reading thread cuts chunks at places where a record probably ends, and a pool indexes and encodes them. If a
 * chunk fails for any reason, it and all later ones are put back and read in the ordinary way. So errors, their positions
 * and the rows before them are exactly those of a single thread.
 */
public final class ParallelReader {
    /** Large enough to outweigh the hand-over, and small enough to be an ordinary object for the collector. */
    private static final int CHUNK_BYTES = 256 << 10;

    /** A chunk in flight holds its text twice, its index and its encoded rows. This keeps them to a part of the heap. */
    private static final int HEAP_BYTES_PER_CHUNK = 16 << 20;

    private static final int MAX_BACKOFF = 1024;

    /** Receives the rows that are not encoded in batches, and the counts of those that are. */
    public interface Listener {
        void row(Row row) throws IOException;

        /** A batch of so many rows was committed, the last of which has this number. */
        void batch(int rows, long lastNumber) throws IOException;
    }

    private record Result(BatchEncoder.Encoded encoded, int rows) {}

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Chunk(byte[] text, TextPosition start, FutureTask<@Nullable Result> task) {}

    private final TextCursor cursor;
    private final BatchEncoder encoder;
    private final Listener listener;
    private final Deque<Chunk> chunks = new ArrayDeque<>();
    private final int cores = Runtime.getRuntime().availableProcessors();
    private final int maxChunks =
            (int) Math.max(1, Math.min(4L * cores, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_CHUNK));

    /** Its threads start with the first chunks. The reading thread takes the remaining core. */
    private final ExecutorService pool =
            Executors.newFixedThreadPool(Math.max(1, Math.min(cores - 1, maxChunks)), work -> {
                Thread thread = new Thread(work, "pjs-record-encoder");
                thread.setDaemon(true);
                return thread;
            });

    public ParallelReader(TextCursor cursor, BatchEncoder encoder, Listener listener) {
        this.cursor = cursor;
        this.encoder = encoder;
        this.listener = listener;
    }

    public void readAll() throws IOException {
        try {
            int loads = 1;
            while (readSingly(loads)) {
                loads = readChunks() ? 1 : Math.min(2 * loads, MAX_BACKOFF);
            }
        } finally {
            pool.shutdownNow();
        }
    }

    /** Delivers the rows of so many of the cursor's own loads. Returns false at the end of the input. */
    private boolean readSingly(int loads) throws IOException {
        for (int left = loads; left > 0; left -= cursor.hasLoaded() ? 0 : 1) {
            Row row = cursor.next();
            if (row == null) {
                return false;
            }
            listener.row(row);
        }
        return true;
    }

    /** Commits chunks until none can be cut or one fails. Returns whether that was more than were wasted. */
    private boolean readChunks() throws IOException {
        long committed = 0;
        for (cutChunks(); !chunks.isEmpty(); cutChunks()) {
            Result result = awaitFirst();
            if (result == null) {
                chunks.forEach(chunk -> chunk.task.cancel(false));
                cursor.window.unread(chunks.stream().map(Chunk::text).toList(), chunks.element().start);
                chunks.clear();
                return committed > maxChunks;
            }
            chunks.remove();
            result.encoded.commit();
            cursor.skip(result.rows);
            listener.batch(result.rows, cursor.number());
            committed++;
        }
        return committed > 0;
    }

    private void cutChunks() {
        InputWindow window = cursor.window;
        while (chunks.size() < maxChunks) {
            TextPosition start = window.readAhead(CHUNK_BYTES);
            int end = cursor.guessChunkEnd();
            if (end <= window.position) {
                return;
            }
            byte[] text = Arrays.copyOfRange(window.bytes, window.position, end);
            window.position = end;
            FutureTask<@Nullable Result> task = new FutureTask<>(() -> encode(text));
            chunks.add(new Chunk(text, start, task));
            pool.execute(task);
        }
    }

    private @Nullable Result encode(byte[] text) throws IOException {
        try {
            RowBatch rows = cursor.index(text);
            BatchEncoder.Encoded encoded = rows == null ? null : encoder.encode(rows);
            return rows == null || encoded == null ? null : new Result(encoded, (int) rows.number());
        } catch (RecordException reportedWhenReadSingly) {
            return null;
        }
    }

    private @Nullable Result awaitFirst() throws IOException {
        FutureTask<@Nullable Result> first = chunks.element().task;
        // Work rather than wait. Running a task that another thread has started does nothing.
        for (Iterator<Chunk> others = chunks.iterator(); !first.isDone() && others.hasNext(); ) {
            others.next().task.run();
        }
        try {
            return first.get();
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted after row " + cursor.number());
        } catch (ExecutionException failed) {
            throw Throwables.propagate(Objects.requireNonNull(failed.getCause()));
        }
    }
}
