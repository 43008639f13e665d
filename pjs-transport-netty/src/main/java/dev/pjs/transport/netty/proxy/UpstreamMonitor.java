package dev.pjs.transport.netty.proxy;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.request.Problem;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reports what the upstream does with a request.
 *
 * @param log takes the cause of a failure
 */
record UpstreamMonitor(ServerMetrics metrics, Consumer<String> log) {

    void responded(int status, long nanos) {
        metrics.upstreamResponded(status, nanos);
        if (status == 502 || status == 504) {
            log.accept("the upstream itself answered with " + status);
        }
    }

    /** Reports a failure. Its cause is for the log alone, since it may have the upstream's address. */
    void failed(Problem problem, @Nullable Throwable cause) {
        metrics.upstreamFailed(problem.code());
        // A decoder's message can quote the upstream's bytes.
        String detail = cause == null ? "" : " (" + cause.toString().replaceAll("[^ -~]", "?") + ')';
        log.accept(problem.code() + ": " + problem.getMessage() + detail);
    }
}
