package dev.pjs.application.answer;

import dev.pjs.application.record.RecordExports;
import dev.pjs.application.request.ObjectBinding;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.ByteSource;
import dev.pjs.application.transport.DeliveryMetrics;
import dev.pjs.application.watch.LateValueService;
import dev.pjs.application.watch.VersionService;
import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.frame.Draft;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What all the requests of one {@link Answers} share. */
record Services(
        VersionService versions,
        LateValueService late,
        RecordExports exports,
        Settings settings,
        Executor workers,
        DeliveryMetrics metrics,
        @Nullable ObjectBinding binding) {
    private static final int MAX_CHUNK_BYTES = 32 << 10;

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

    Chunks chunksOf(Body body) {
        if (body instanceof Body.Frames frames) {
            return new FrameChunks(frames, settings, metrics);
        } else if (body instanceof Body.Bytes bytes) {
            return Chunks.of(
                    ByteSource.of(bytes.content()),
                    Math.min(MAX_CHUNK_BYTES, bytes.content().remaining() + 1));
        }
        return Chunks.of(((Body.Pulled) body).source(), MAX_CHUNK_BYTES);
    }
}
