package dev.pjs.transport.netty.cache;

import dev.pjs.application.request.Problem;
import dev.pjs.transport.netty.cache.CachedBody.Segment;
import dev.pjs.transport.netty.compression.GzipSplice;
import java.util.OptionalLong;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The reader of a client who resumes. It sends a {@link ResumedBeginning}, and then the rest of the cached body. */
final class ResumedBodyReader extends CachedBodyReader {
    private final CachedBody.Position join;
    private final Executor threads;
    private @Nullable ResumedBeginning unwritten;
    private volatile ResumedBeginning.@Nullable Written beginning;
    private volatile @Nullable Problem failure;
    private @Nullable GzipSplice splice;

    ResumedBodyReader(CachedBody body, ResumedBeginning beginning, Executor threads, Runnable onClose) {
        super(body, onClose);
        this.join = beginning.join;
        this.unwritten = beginning;
        this.threads = threads;
    }

    @Override
    public OptionalLong size() {
        return OptionalLong.empty();
    }

    @Override
    @Nullable
    Segment segment(int index, Runnable wake) {
        if (index == 0) {
            return beginning(wake);
        }
        Segment shared = super.segment(join.segment() + index - 1, wake);
        if (shared != null && shared.last() && splice != null) {
            return new Segment(splice.ending(shared.bytes()), shared.frames(), shared.plainBytes(), true);
        }
        return shared != null && index == 1 ? join.restOf(shared) : shared;
    }

    private @Nullable Segment beginning(Runnable wake) {
        ResumedBeginning.Written written = beginning;
        Problem problem = failure;
        if (problem != null) {
            throw problem;
        } else if (written != null) {
            beginning = null;
            splice = written.splice();
            return written.segment();
        } else if (unwritten != null) {
            ResumedBeginning task = unwritten;
            unwritten = null;
            threads.execute(() -> write(task, wake));
        }
        return null;
    }

    private void write(ResumedBeginning task, Runnable wake) {
        try {
            beginning = task.write();
        } catch (RuntimeException | OutOfMemoryError thrown) {
            failure = Problem.of(thrown);
        }
        wake.run();
    }
}
