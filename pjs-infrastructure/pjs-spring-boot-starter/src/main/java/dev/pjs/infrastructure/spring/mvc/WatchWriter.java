package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.application.answer.Answer;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes a watch, with one of the server's threads for each write and none between them.
 *
 * <p>It uses the servlet's asynchronous mode and not Spring's. So Spring finishes the request at once, and frees what it holds
 * for it, such as an entity manager; and no timeout of Spring's writes an error page into the stream.
 */
final class WatchWriter implements Flow.Subscriber<ByteBuffer>, AsyncListener {
    private static final Logger LOG = LoggerFactory.getLogger(WatchWriter.class);

    private final AsyncContext async;
    private final OutputStream out;

    /** The server reuses the objects of a response that has ended, so no write may overlap or follow the end. */
    private final Lock writing = new ReentrantLock();

    /** The end is signalled without demand, maybe before the last chunk is written, so each step follows the one before. */
    private final AtomicReference<CompletableFuture<?>> lastStep =
            new AtomicReference<>(CompletableFuture.completedFuture(null));

    private volatile boolean ended;
    private volatile Flow.@Nullable Subscription subscription;

    private WatchWriter(AsyncContext async, OutputStream out) {
        this.async = async;
        this.out = out;
    }

    static void start(Answer answer, HttpServletRequest request, HttpServletResponse response) throws IOException {
        OutputStream out = response.getOutputStream();
        out.flush(); // on this thread, since filters add their headers when the response is committed
        AsyncContext async = request.startAsync(request, response);
        async.setTimeout(0); // the watch has a lifetime of its own
        WatchWriter writer = new WatchWriter(async, out);
        async.addListener(writer);
        answer.publisher().subscribe(writer);
    }

    @Override
    public void onSubscribe(Flow.Subscription chunks) {
        subscription = chunks;
        chunks.request(1);
    }

    @Override
    public void onNext(ByteBuffer chunk) {
        inTurn(() -> {
            write(chunk);
            Flow.Subscription chunks = subscription;
            if (chunks != null && !ended) {
                chunks.request(1);
            }
        });
    }

    @Override
    public void onError(Throwable failure) {
        LOG.error("A watch failed", failure);
        onComplete(); // without its error frame, the client sees that the watch was cut short
    }

    @Override
    public void onComplete() {
        inTurn(this::end);
    }

    @Override
    public void onComplete(AsyncEvent event) {
        stop();
    }

    @Override
    public void onError(AsyncEvent event) {
        end();
    }

    @Override
    public void onTimeout(AsyncEvent event) {
        end();
    }

    @Override
    public void onStartAsync(AsyncEvent event) {}

    private void inTurn(Runnable step) {
        CompletableFuture<@Nullable Void> done = new CompletableFuture<>();
        var unused = lastStep.getAndSet(done).thenRunAsync(step, async::start).whenComplete((nothing, failure) -> {
            if (failure != null) {
                LOG.debug("The client of a watch has gone", failure);
                end();
            }
            done.complete(null);
        });
    }

    private void write(ByteBuffer chunk) {
        byte[] bytes = new byte[chunk.remaining()];
        chunk.get(bytes);
        writing.lock();
        try {
            if (!ended) {
                out.write(bytes);
                out.flush();
            }
        } catch (IOException gone) {
            throw new UncheckedIOException(gone);
        } finally {
            writing.unlock();
        }
    }

    private void end() {
        try {
            if (stop()) {
                async.complete();
            }
        } catch (IllegalStateException endedByTheServer) {
            LOG.debug("The server has ended a watch", endedByTheServer);
        }
    }

    /** Cancels the watch, and says whether it was running. */
    private boolean stop() {
        boolean wasRunning;
        writing.lock();
        try {
            wasRunning = !ended;
            ended = true;
        } finally {
            writing.unlock();
        }
        Flow.Subscription chunks = subscription;
        if (chunks != null) {
            chunks.cancel();
        }
        return wasRunning;
    }
}
