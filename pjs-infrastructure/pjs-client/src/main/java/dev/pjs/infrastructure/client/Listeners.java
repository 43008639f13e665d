package dev.pjs.infrastructure.client;

import dev.pjs.frame.Frame;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.util.function.Consumer;

/** Calls the user's listeners of one load. Used by the thread that reads, and never under the load's lock. */
final class Listeners {
    private final Consumer<Frame> onFrame;
    private final Runnable onVersion;
    private final Runnable onStale;
    private String reportedVersion = "";
    private boolean reportedStale;

    /** For a load that nobody listens to. */
    Listeners() {
        onFrame = frame -> {};
        onVersion = () -> {};
        onStale = () -> {};
    }

    Listeners(PjsRequest request, LiveDocument document) {
        onFrame = frame -> request.onFrame.accept(document, frame);
        onVersion = () -> request.onVersion.accept(document);
        onStale = () -> request.onStale.accept(document);
        reportedStale = request.saved != null;
    }

    void reportFrame(Frame frame) {
        call("onFrame", () -> onFrame.accept(frame));
    }

    /** Does nothing if it is the version that was reported last. */
    void reportVersion(String version) {
        if (!version.equals(reportedVersion)) {
            reportedVersion = version;
            call("onVersion", onVersion);
        }
    }

    /** Does nothing unless it is a change. */
    void reportStale(boolean stale) {
        if (stale != reportedStale) {
            reportedStale = stale;
            call("onStale", onStale);
        }
    }

    private static void call(String name, Runnable listener) {
        try {
            listener.run();
        } catch (RuntimeException thrown) {
            throw new PjsException(Kind.ABORTED, name + " threw " + thrown, thrown);
        }
    }
}
