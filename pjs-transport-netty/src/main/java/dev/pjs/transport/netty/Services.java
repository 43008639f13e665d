package dev.pjs.transport.netty;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.StreamingService;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.StreamProvider;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What all the connections of one server share. */
record Services(
        Settings settings,
        Router router,
        Gate gate,
        ResourceGuard guard,
        UploadBudget uploads,
        Compressors compressors,
        Recordings recordings,
        @Nullable Proxy proxy,
        StreamProvider documents,
        StreamingService streams,
        ServerMetrics metrics,
        Executor workers) {

    /** Runs work that may block on a worker. Its failure, or a full queue, goes to the other callback. */
    void offload(Runnable work, Consumer<Problem> onFailure) {
        try {
            workers.execute(() -> {
                try {
                    work.run();
                } catch (RuntimeException | OutOfMemoryError failure) {
                    onFailure.accept(Problem.of(failure));
                }
            });
        } catch (RejectedExecutionException full) {
            onFailure.accept(Problem.unavailable("too many requests are waiting"));
        }
    }
}
