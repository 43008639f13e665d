package dev.pjs.application.answer;

import dev.pjs.application.record.RecordSource;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.watch.LateValueService;
import dev.pjs.application.watch.Pollers;
import dev.pjs.topic.Revision;
import dev.pjs.topic.Topic;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** Runs a watcher's route again, and gathers its value as the next version. */
record RoutePoll(
        RouteRunner runner, LateValueService late, AnswerRequest request, Callable<?> route, StreamOptions options)
        implements Pollers.Source {

    @Override
    public CompletableFuture<Optional<Revision>> read() {
        Task<Optional<Revision>> task =
                runner.task(request, (failed, problem) -> failed.result.completeExceptionally(problem));
        task.start(route, content -> gather(content, task));
        return task.result;
    }

    private void gather(Content content, Task<Optional<Revision>> task) {
        Object value = content.value;
        int status = content.statusOr(200);
        if (value instanceof Problem problem) {
            throw problem;
        } else if (value instanceof RecordSource records) {
            records.close();
        }
        if (status >= 400) {
            String code = status == 401 ? "unauthorized" : status == 403 ? "forbidden" : "failed";
            throw new Problem(status, code, "the route answered with status " + status);
        } else if (value == null || value instanceof RecordSource) {
            task.result.complete(Optional.empty());
        } else if (value instanceof Topic topic) {
            task.result.complete(topic.revision());
        } else {
            task.await(
                    late.gather(runner.draftOf(value, content), options),
                    revision -> task.result.complete(Optional.of(revision)));
        }
    }
}
