package dev.pjs.frame.late;

import org.jspecify.annotations.Nullable;

/**
 * The source of one late value for one stream. It yields chunks: the whole value, some rows, or some text.
 */
interface ChunkSource {
    /** Starts the source. It runs {@code wake}, from any thread, whenever a chunk, the end or an error arrives. */
    void start(Runnable wake);

    /** The next chunk, if one has come. */
    @Nullable
    DraftContent take();

    /** Whether the source has completed normally, and all has been taken. */
    boolean isDrained();

    /** Why the source has failed, once all that came before has been taken. */
    @Nullable
    Throwable failure();

    /** Tells the source, started or not, that no more is wanted. */
    void cancel();
}
