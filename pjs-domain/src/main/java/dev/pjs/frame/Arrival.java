package dev.pjs.frame;

import org.jspecify.annotations.Nullable;

/** A {@link Late} value on its way to one stream, which takes it in instalments: the value, some rows, or some text. */
interface Arrival {
    /** Sets the source going. It runs {@code wake}, from any thread, whenever there is news. */
    void start(Runnable wake);

    /** The next instalment, if one has come. */
    @Nullable
    Draft take();

    /** Whether the source has ended well, and all has been taken. */
    boolean isDrained();

    /** Why the source has ended badly, once all that came before has been taken. */
    @Nullable
    Throwable failure();

    /** Tells the source, started or not, that no more is wanted. */
    void cancel();
}
