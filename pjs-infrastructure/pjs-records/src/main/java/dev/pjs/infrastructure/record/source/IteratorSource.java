package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.Row;
import java.io.IOException;
import java.util.Iterator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records from an iterator, a stream or a collection.
 *
 * @param release frees the source, whether or not it was read
 */
public record IteratorSource(Supplier<Iterator<?>> iterators, boolean isRepeatable, Runnable release)
        implements RowSource {

    /** Returns an action that closes the source if it is {@link AutoCloseable}. */
    public static Runnable closing(Object source) {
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
    public RowCursor open(ReadOptions readOptions) {
        ObjectRow row = new ObjectRow(readOptions);
        return new RowCursor() {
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
