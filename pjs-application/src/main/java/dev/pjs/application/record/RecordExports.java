package dev.pjs.application.record;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.resource.ResourceGuard.Work;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.Format;
import dev.pjs.internal.Internal;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into the bodies of responses. Each export has a thread of its own, so a source may block or be bound to
 * one thread, and a slow reader holds up nothing but its own source.
 */
@Singleton
@Internal
public final class RecordExports {
    private final ResourceGuard guard;
    private final int maxExports;
    private final Semaphore permits;

    @Inject
    public RecordExports(ResourceGuard guard, Settings settings) {
        this.guard = guard;
        this.maxExports = settings.get(Setting.MAX_EXPORTS);
        this.permits = new Semaphore(maxExports);
    }

    /**
     * Takes ownership of a source, and starts writing it.
     *
     * @return the body, once it has a first byte; or a {@link Problem}, if it failed before its first byte.
     *     Cancelling this stops the export, as closing the body does.
     * @throws Problem of status 503 if there is no room for another export
     */
    public CompletableFuture<ByteSource> start(RecordSource source, RecordFormat format) {
        try {
            guard.admit(Work.LARGE);
            if (!permits.tryAcquire()) {
                throw Problem.unavailable(
                        "too many record streams are being sent: the limit is " + maxExports + " (max_exports)");
            }
        } catch (Problem refusal) {
            source.close();
            throw refusal;
        }
        CompletableFuture<Boolean> begun = new CompletableFuture<>();
        ExportBuffer buffer = new ExportBuffer(() -> begun.complete(true));
        CompletableFuture<ByteSource> body = begun.thenApply(ready -> {
            Problem failure = buffer.earlyFailure();
            if (failure != null) {
                throw failure;
            }
            return buffer;
        });
        var unused = body.exceptionally(cancelled -> {
            buffer.close();
            return buffer;
        });
        Thread thread = new Thread(() -> buffer.end(write(source, format, buffer)), "pjs-export");
        thread.setDaemon(true);
        try {
            thread.start();
        } catch (OutOfMemoryError noThread) {
            permits.release();
            source.close();
            throw noThread;
        }
        return body;
    }

    /** The format that a request asks for, by {@code format} or else by {@code Accept}. Throws a 400 or a 406. */
    public static RecordFormat negotiate(List<RecordFormat> offers, Query query, @Nullable String accept) {
        String name = query.option("format").orElse(null);
        if (name == null) {
            return Format.choose(offers, RecordFormat::mediaType, accept);
        }
        List<String> names = offers.stream().map(RecordFormat::name).toList();
        if (!names.contains(name)) {
            throw Problem.badRequest("format: '" + name + "' (expected one of " + String.join(", ", names) + ")");
        }
        return offers.get(names.indexOf(name));
    }

    private @Nullable Problem write(RecordSource source, RecordFormat format, ExportBuffer buffer) {
        OutputStream out = buffer.open(Thread.currentThread());
        try (MemoryLimitedFormat limited = new MemoryLimitedFormat(format, guard)) {
            if (buffer.isClosed()) {
                source.close();
            } else {
                source.writeTo(out, limited);
            }
            return null;
        } catch (RecordException bad) {
            return new Problem(422, "invalid_record", String.valueOf(bad.getMessage()));
        } catch (IOException | RuntimeException | Error failure) {
            // Invalid JSON in a source is the server's fault, so anything but a Problem or a lack of memory is a 500.
            boolean plain = failure instanceof Problem || failure instanceof OutOfMemoryError;
            return buffer.isClosed()
                    ? null
                    : Problem.of(plain ? failure : new IllegalStateException("a record stream failed", failure));
        } finally {
            permits.release();
        }
    }
}
