package dev.pjs.application.answer;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.record.RecordExports;
import dev.pjs.application.request.ObjectBinding;
import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.DeliveryMetrics;
import dev.pjs.application.watch.LateValueService;
import dev.pjs.application.watch.VersionService;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides the status, headers and body for a route's value, in any framework: frames or plain JSON, resuming, parts,
 * updates, watching, records and errors. Thread-safe. Make one for the application, since it holds the old versions.
 *
 * <pre>{@code
 * Answers answers = Answers.builder().binding(PjsMapper.of(mapper)).build();
 *
 * AnswerRequest request = AnswerRequest.of(method, path, rawQuery, headers);
 * Answer answer = answers.answer(request, () -> orders.find(id)).join();
 * // set answer.status() and answer.headers(), and then
 * answer.writeTo(outputStream);
 * }</pre>
 *
 * <p>A value is one of these:
 *
 * <ul>
 *   <li>an object, a {@code Document}, a {@code Draft} or a {@code Topic}, sent as frames or as plain JSON as the client
 *       asks. For plain JSON, the status waits for the late values;
 *   <li>a {@code RecordSource}, sent in the format that the client asks for;
 *   <li>a {@link Problem}, which may also be thrown, by the route or by a late value;
 *   <li>null for 204, or an {@code Optional}, which is 404 when it is empty;
 *   <li>a {@code CompletionStage} of any of these, which the status waits for;
 *   <li>a {@link Content} of any of these, to add a status, headers or rules.
 * </ul>
 */
@Singleton
public final class Answers implements AutoCloseable {
    private final VersionService versions;
    private final LateValueService late;
    private final RecordExports exports;
    private final RouteRunner runner;
    private final BodyReader bodies;
    private final Settings settings;

    @Inject
    Answers(
            VersionService versions,
            LateValueService late,
            RecordExports exports,
            Settings settings,
            Executor workers,
            ServerMetrics metrics) {
        this(
                versions,
                late,
                exports,
                new RouteRunner(settings, workers, null),
                new BodyReader(settings, metrics, workers),
                settings);
    }

    private Answers(
            VersionService versions,
            LateValueService late,
            RecordExports exports,
            RouteRunner runner,
            BodyReader bodies,
            Settings settings) {
        this.versions = versions;
        this.late = late;
        this.exports = exports;
        this.runner = runner;
        this.bodies = bodies;
        this.settings = settings;
    }

    /** For a binding, other settings, an executor or metrics. None of them is required. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Runs a route, and answers with its value. The route runs on this thread, which also writes and plans the value, so
     * do not call this on an event loop. It does not run if the options are invalid. For a watch it runs again and again,
     * on the executor, and must then act as the same caller.
     *
     * @return the answer, once its status is known. It does not fail: an error is an answer too. Cancel it if the client
     *     has gone.
     */
    public CompletableFuture<Answer> answer(AnswerRequest request, Callable<?> route) {
        return responder(request, Objects.requireNonNull(route, "route")).respond(route);
    }

    /**
     * As {@link #answer}, for a framework that has run the route already.
     *
     * @param again runs the route again, for a watch. If it is null, only a {@code Topic} can be watched.
     */
    public CompletableFuture<Answer> answerWith(
            AnswerRequest request, @Nullable Object value, @Nullable Callable<?> again) {
        return responder(request, again).respondWith(value);
    }

    /** Ends every watch in a way that makes its client reconnect. Call it before the server waits for open responses. */
    @Override
    public void close() {
        versions.close();
    }

    private Responder responder(AnswerRequest request, @Nullable Callable<?> poll) {
        return new Responder(versions, late, exports, runner, bodies, settings, request, poll);
    }

    /** Collects the settings of an {@link Answers}. */
    public static final class Builder {
        private static final int MAX_QUEUED_TASKS = 65_536;

        private Settings settings = Settings.DEFAULTS;
        private DeliveryMetrics metrics = DeliveryMetrics.NONE;
        private @Nullable ObjectBinding binding;
        private @Nullable Executor executor;
        private @Nullable ResourceGuard guard;

        private Builder() {}

        /** Sets what writes objects as JSON, such as a {@code PjsMapper}. */
        public Builder binding(ObjectBinding value) {
            binding = Objects.requireNonNull(value, "binding");
            return this;
        }

        /** Sets the limits, timeouts, {@code version_memory} and the {@code watch} settings. */
        public Builder settings(Settings value) {
            settings = Objects.requireNonNull(value, "settings");
            return this;
        }

        /**
         * Sets where polls, updates and gathering run, never inside {@code execute}. The default is a few daemon threads,
         * which end when they are idle.
         */
        public Builder executor(Executor value) {
            executor = Objects.requireNonNull(value, "executor");
            return this;
        }

        /** Sets what counts streams, frames and fallbacks. */
        public Builder metrics(DeliveryMetrics value) {
            metrics = Objects.requireNonNull(value, "metrics");
            return this;
        }

        /** Sets a guard, which you sample, to refuse work and drop old versions when memory is short. */
        public Builder guard(ResourceGuard value) {
            guard = Objects.requireNonNull(value, "guard");
            return this;
        }

        /** The finished {@code Answers}. */
        public Answers build() {
            Executor workers = executor != null ? executor : defaultExecutor();
            ResourceGuard memory =
                    guard != null ? guard : new ResourceGuard(settings, new UnmeasuredProbe(), Clock.systemUTC());
            VersionService versions = new VersionService(settings, memory, workers, metrics);
            return new Answers(
                    versions,
                    new LateValueService(versions, settings, memory, workers),
                    new RecordExports(memory, settings),
                    new RouteRunner(settings, workers, binding),
                    new BodyReader(settings, metrics, workers),
                    settings);
        }

        private static ExecutorService defaultExecutor() {
            int threads = Math.max(8, 2 * Runtime.getRuntime().availableProcessors());
            ThreadPoolExecutor pool = new ThreadPoolExecutor(
                    threads, threads, 30, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MAX_QUEUED_TASKS), task -> {
                        Thread thread = new Thread(task, "pjs-answers");
                        thread.setDaemon(true);
                        return thread;
                    });
            pool.allowCoreThreadTimeOut(true);
            return pool;
        }
    }
}
