package dev.pjs.application.watch;

import dev.pjs.application.request.Problem;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.frame.Frame;
import dev.pjs.topic.TopicReader;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One watch on a server. It ends after its lifetime, so that its client comes back and is authorised again (U9). */
final class WatchSource implements FrameSource {
    private final TopicReader reader;
    private final VersionFeed changes;
    private final Consumer<WatchSource> onClose;
    private final CompletableFuture<Boolean> expired = new CompletableFuture<>();
    private volatile boolean cutOff;

    WatchSource(TopicReader reader, VersionFeed changes, Duration lifetime, Consumer<WatchSource> onClose) {
        this.reader = reader;
        this.changes = changes;
        this.onClose = onClose;
        var unused = expired.completeOnTimeout(true, lifetime.toMillis(), TimeUnit.MILLISECONDS)
                .thenAccept(due -> {
                    if (due) {
                        askToReconnect("the watch has reached its lifetime of " + lifetime.toMillis()
                                + " ms (watch.lifetime); ask again");
                    }
                });
    }

    /** Ends the watch with the code after which every client, an {@code EventSource} too, comes back. */
    void askToReconnect(String reason) {
        reader.end("unavailable", reason);
    }

    /** For when memory is short: lets go of an old version that the client is still reading, and ends the watch. */
    void cutOffIfFarBehind() {
        if (reader.isFarBehind()) {
            cutOff = true;
            reader.close();
        }
    }

    @Override
    public @Nullable Frame poll() {
        if (cutOff) {
            throw Problem.unavailable("the server is short of memory, and this watcher was far behind; ask again");
        }
        Frame frame = reader.poll();
        if (frame != null && frame.isLast()) {
            changes.onSent();
        }
        return frame;
    }

    @Override
    public void onReady(Runnable wake) {
        reader.onReady(wake);
    }

    @Override
    public Optional<String> id() {
        return reader.loadId();
    }

    @Override
    public boolean isLast(Frame frame) {
        return reader.isLast(frame);
    }

    @Override
    public void close() {
        expired.complete(false);
        reader.close();
        changes.close();
        onClose.accept(this);
    }
}
