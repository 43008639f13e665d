package dev.pjs.application.answer;

import dev.pjs.application.request.ObjectBinding;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.frame.Draft;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs routes within the server's timeout, and writes their values as JSON within its limits.
 *
 * @param binding writes the objects of a route that names no binding of its own
 */
record RouteRunner(
        Settings settings, Executor workers, @Nullable ObjectBinding binding) {
    <T> Task<T> task(AnswerRequest request, BiConsumer<Task<T>, Problem> onFailure) {
        String name = request.method() + ' ' + new JsonString(request.path());
        return new Task<>(name, workers, settings.get(Setting.LATE_TIMEOUT), onFailure);
    }

    Draft draftOf(Object value, Content content) {
        if (value instanceof Draft draft) {
            return draft;
        } else if (value instanceof Document document) {
            return Draft.of(document);
        }
        ObjectBinding writer = content.binding != null ? content.binding : binding;
        if (writer == null) {
            throw new IllegalStateException(
                    "nothing can write a " + value.getClass().getName() + " as JSON: give Answers.Builder a binding");
        }
        return writer.draft(value, settings.limits());
    }
}
