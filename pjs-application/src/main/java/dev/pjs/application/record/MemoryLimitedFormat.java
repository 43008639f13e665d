package dev.pjs.application.record;

import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Wraps a format for one export. It reserves heap for a batch, and shrinks batches while memory is low. */
final class MemoryLimitedFormat implements RecordFormat, AutoCloseable {
    private final RecordFormat format;
    private final ResourceGuard guard;
    private volatile @Nullable Reservation batch;

    MemoryLimitedFormat(RecordFormat format, ResourceGuard guard) {
        this.format = format;
        this.guard = guard;
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) throws IOException {
        return format.open(out, options.withBatchBytes(preferred -> {
            int bytes = options.batchBytes(guard.level().batch(preferred));
            if (batch == null) {
                batch = guard.reserve(bytes, "a batch of records");
            }
            return bytes;
        }));
    }

    @Override
    public String name() {
        return format.name();
    }

    @Override
    public String mediaType() {
        return format.mediaType();
    }

    @Override
    public boolean needsSchema() {
        return format.needsSchema();
    }

    @Override
    public boolean isText() {
        return format.isText();
    }

    @Override
    public void close() {
        Reservation held = batch;
        if (held != null) {
            held.close();
        }
    }
}
