package dev.pjs.infrastructure.record;

import dev.pjs.application.record.Row;
import java.io.IOException;
import java.util.Iterator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records that an iterator gives.
 *
 * @param release frees the source, whether or not it was read
 */
record ObjectOrigin(Supplier<Iterator<?>> iterators, boolean isRepeatable, Runnable release) implements Origin {

    /** Closes what can be closed. */
    static Runnable closing(Object source) {
        return () -> {
            try {
                if (source instanceof AutoCloseable closeable) {
                    closeable.close();
                }
            } catch (RuntimeException failure) {
                throw failure;
            } catch (Exception failure) {
                throw new IllegalStateException("the source failed to close", failure);
            }
        };
    }

    @Override
    public void discard() {
        release.run();
    }

    @Override
    public Cursor open(Reading reading) {
        ObjectRow row = new ObjectRow(reading);
        return new Cursor() {
            private @Nullable Iterator<?> iterator;

            @Override
            public @Nullable Row next() throws IOException {
                if (iterator == null) {
                    iterator = iterators.get();
                }
                return iterator.hasNext() ? row.next(iterator.next()) : null;
            }

            @Override
            public boolean isReady() {
                return isRepeatable;
            }

            @Override
            public void close() {
                release.run();
            }
        };
    }
}
