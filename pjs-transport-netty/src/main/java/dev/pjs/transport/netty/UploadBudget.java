package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of all request bodies and messages that have arrived and are not indexed yet. One upload at a time may overdraw
 * it, so that one can always finish. Others that do not fit wait their turn.
 *
 * <p>Only what has arrived counts, so that declaring a large body and sending none keeps nobody out.
 */
final class UploadBudget {
    /** An upload this small is always let in. The limit on connections bounds those well enough. */
    private static final int SMALL = 4096;

    /** An upload has sent something before it can be made to wait. The budget again is allowed for that, or this much. */
    private static final long LEAST_FOR_WAITING = 4 << 20;

    private record Wait(long toCome, Runnable onTurn) {}

    private final Settings settings;
    private final ResourceGuard guard;
    private final long budget;
    private final Map<Share, Wait> queue = new LinkedHashMap<>();
    private long used;
    private @Nullable Share overdrawn;

    UploadBudget(Settings settings, ResourceGuard guard) {
        this.settings = settings;
        this.guard = guard;
        this.budget = settings.get(Setting.UPLOAD_MEMORY);
    }

    /** The refusal of an upload that cannot wait, or has waited in vain. */
    Problem full() {
        return Problem.unavailable(
                settings.refusal(Setting.UPLOAD_MEMORY, "too many bytes are being uploaded at once"));
    }

    synchronized long used() {
        return used;
    }

    synchronized int waiting() {
        return queue.size();
    }

    private boolean isCrowded(long more) {
        return overdrawn != null && used - overdrawn.bytes + more > budget + Math.max(budget, LEAST_FOR_WAITING);
    }

    /** Those whose turn it is now, taken off the queue. */
    private List<Runnable> nextTurns() {
        List<Runnable> turns = new ArrayList<>();
        long promised = 0;
        for (var waits = queue.entrySet().iterator(); waits.hasNext(); ) {
            Map.Entry<Share, Wait> next = waits.next();
            long toCome = next.getValue().toCome;
            if (next.getKey().mayGoOn(promised + toCome)) {
                promised += next.getKey() == overdrawn ? 0 : toCome;
                turns.add(next.getValue().onTurn);
                waits.remove();
            }
        }
        return turns;
    }

    /** One upload's part of the budget, at first nothing, and the memory for indexing it. */
    final class Share implements AutoCloseable {
        final UploadJob job = new UploadJob(settings, guard);
        private long bytes;
        private boolean closed;

        /** Takes more for an upload that cannot wait, or throws a 503. */
        void grow(long more) {
            synchronized (UploadBudget.this) {
                if (closed || !(bytes + more <= SMALL || mayGoOn(more))) {
                    throw full();
                }
                bytes += more;
                used += more;
            }
        }

        /**
         * Counts bytes that have arrived, and says whether those that are to come may be read now. If not, the callback says
         * when, on any thread. Throws a 503 if too many wait already.
         */
        boolean growOrWait(long more, long toCome, Runnable onTurn) {
            synchronized (UploadBudget.this) {
                if (closed || (bytes + more > SMALL && overdrawn != this && isCrowded(more))) {
                    throw full();
                }
                bytes += more;
                used += more;
                if (bytes + toCome <= SMALL || mayGoOn(toCome) || toCome == 0) {
                    queue.remove(this);
                    return true;
                }
                queue.put(this, new Wait(toCome, onTurn));
                return false;
            }
        }

        /** Gives the bytes back once they are indexed. What was made of them stays reserved until this is closed. */
        void release() {
            List<Runnable> turns;
            synchronized (UploadBudget.this) {
                boolean frees = bytes > 0 || overdrawn == this;
                used -= bytes;
                bytes = 0;
                closed = true;
                queue.remove(this);
                overdrawn = overdrawn == this ? null : overdrawn;
                turns = frees ? nextTurns() : List.of();
            }
            turns.forEach(Runnable::run);
        }

        @Override
        public void close() {
            release();
            job.close();
        }

        private boolean mayGoOn(long more) {
            if (used + more > budget && overdrawn == null) {
                overdrawn = this;
            }
            return used + more <= budget || overdrawn == this;
        }
    }
}
