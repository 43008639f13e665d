package dev.pjs.application.answer;

import dev.pjs.application.request.Problem;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Flow;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The status, headers and body of a response. The body is produced as it is read, and can be read once: by {@link
 * #writeTo}, or by {@link #publisher}, which needs no thread. {@linkplain #close Close} an answer that you do not send.
 */
public final class Answer implements AutoCloseable {
    private final int status;
    private final Map<String, List<String>> headers;
    private final Body body;
    private final @Nullable Problem problem;
    private final BodyReader reader;
    private final AtomicBoolean taken = new AtomicBoolean();

    Answer(int status, Map<String, List<String>> headers, Body body, @Nullable Problem problem, BodyReader reader) {
        this.status = status;
        this.headers = Collections.unmodifiableMap(headers);
        this.body = body;
        this.problem = problem;
        this.reader = reader;
    }

    /** The HTTP status. */
    public int status() {
        return status;
    }

    /** The headers, found in any letter case. They have the body's type, but neither its length nor a content coding. */
    public Map<String, List<String>> headers() {
        return headers;
    }

    /** The length of a body that is in memory. Empty for one that streams, and may wait between its pieces. */
    public OptionalLong length() {
        return body instanceof Body.Bytes bytes
                ? OptionalLong.of(bytes.content().remaining())
                : OptionalLong.empty();
    }

    /**
     * The error that this answer reports, if it does. If the route or a late value threw anything else, that is the
     * problem's {@linkplain Problem#getCause cause}, for a framework that has exception handlers of its own.
     */
    public Optional<Problem> problem() {
        return Optional.ofNullable(problem);
    }

    /**
     * Writes the body on this thread, flushing whenever the client should have what there is. A waiting stream writes
     * heartbeats, which is how it learns that the client has gone. Leaves the output open.
     *
     * @throws IOException if the client has gone, and the work for it is cancelled; or if records failed midway. Then
     *     abort the response, so that it does not look complete.
     */
    public void writeTo(OutputStream out) throws IOException {
        Semaphore signals = new Semaphore(0);
        boolean streams = length().isEmpty();
        try (Chunks chunks = reader.open(takeBody())) {
            chunks.onReady(signals::release);
            while (!chunks.hasEnded()) {
                signals.drainPermits();
                byte[] chunk = chunks.poll();
                if (chunk != null) {
                    out.write(chunk);
                    if (streams) {
                        out.flush();
                    }
                } else if (!chunks.hasEnded()) {
                    signals.acquire();
                }
            }
        } catch (Problem midway) {
            throw new IOException("the body failed: " + midway.getMessage(), midway);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("interrupted while a stream was waiting");
        }
    }

    /**
     * The body for reactive code, for one subscriber. Flush after each buffer, which is yours to keep. Buffers are given on
     * the thread that requests them, or on a worker if they had to be waited for. Cancelling cancels the work. After
     * {@code onError}, abort the response, so that it does not look complete.
     */
    public Flow.Publisher<ByteBuffer> publisher() {
        return reader.publisher(this::takeBody);
    }

    /** Hands the body to a transport, which must send or discard it. */
    @Internal
    public Body takeBody() {
        if (taken.getAndSet(true)) {
            throw new IllegalStateException("the body has been read or closed already");
        }
        return body;
    }

    /** Cancels the work behind a body that has not been read. Does nothing once reading has begun. */
    @Override
    public void close() {
        if (!taken.getAndSet(true)) {
            body.discard();
        }
    }
}
