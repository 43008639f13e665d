package dev.pjs.transport.netty.upload;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.upload.IndexingMemory;
import java.time.Duration;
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
public final class UploadBudget {
    /** An upload this small is always let in. The limit on connections bounds those well enough. */
    private static final int ALWAYS_ADMITTED_BYTES = 4096;

    /** An upload has sent something before it can be made to wait. The budget again is allowed for that, or this much. */
    private static final long MIN_WAITING_ALLOWANCE = 4 << 20;

    private record Wait(long expected, Runnable onRoom) {}

    private final Settings settings;
    private final ResourceGuard guard;
    private final long budget;
    private final Map<Share, Wait> queue = new LinkedHashMap<>();
    private long used;
    private @Nullable Share overdrawn;

    public UploadBudget(Settings settings, ResourceGuard guard) {
        this.settings = settings;
        this.guard = guard;
        this.budget = settings.get(Setting.UPLOAD_MEMORY);
    }

    /** The refusal of an upload that cannot wait, or has waited in vain. */
    Problem full() {
        return Problem.unavailable(
                settings.refusal(Setting.UPLOAD_MEMORY, "too many bytes are being uploaded at once"));
    }

    /** How long one upload may wait for room, in total. */
    Duration maxWait() {
        return settings.get(Setting.UPLOAD_WAIT);
    }

    public synchronized long used() {
        return used;
    }

    public synchronized int waiting() {
        return queue.size();
    }

    private boolean exceedsWaitingAllowance(long more) {
        return overdrawn != null && used - overdrawn.bytes + more > budget + Math.max(budget, MIN_WAITING_ALLOWANCE);
    }

    /** Those whose turn it is now, taken off the queue. */
    private List<Runnable> dequeueAdmitted() {
        List<Runnable> admitted = new ArrayList<>();
        long promised = 0;
        for (var waits = queue.entrySet().iterator(); waits.hasNext(); ) {
            Map.Entry<Share, Wait> next = waits.next();
            long expected = next.getValue().expected;
            if (next.getKey().tryAdmit(promised + expected)) {
                promised += next.getKey() == overdrawn ? 0 : expected;
                admitted.add(next.getValue().onRoom);
                waits.remove();
            }
        }
        return admitted;
    }

    /** One upload's part of the budget, at first nothing, and the memory for indexing it. */
    public final class Share implements AutoCloseable {
        private final IndexingMemory memory = new IndexingMemory(settings, guard);
        private long bytes;
        private boolean closed;

        public IndexingMemory memory() {
            return memory;
        }

        /** Takes more for an upload that cannot wait, or throws a 503. */
        public void grow(long more) {
            synchronized (UploadBudget.this) {
                if (closed || !(bytes + more <= ALWAYS_ADMITTED_BYTES || tryAdmit(more))) {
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
        boolean growOrWait(long more, long expected, Runnable onRoom) {
            synchronized (UploadBudget.this) {
                if (closed || (bytes + more > ALWAYS_ADMITTED_BYTES && overdrawn != this && exceedsWaitingAllowance(more))) {
                    throw full();
                }
                bytes += more;
                used += more;
                if (bytes + expected <= ALWAYS_ADMITTED_BYTES || tryAdmit(expected) || expected == 0) {
                    queue.remove(this);
                    return true;
                }
                queue.put(this, new Wait(expected, onRoom));
                return false;
            }
        }

        /** Gives the bytes back once they are indexed. What was made of them stays reserved until this is closed. */
        public void release() {
            List<Runnable> admitted;
            synchronized (UploadBudget.this) {
                boolean frees = bytes > 0 || overdrawn == this;
                used -= bytes;
                bytes = 0;
                closed = true;
                queue.remove(this);
                overdrawn = overdrawn == this ? null : overdrawn;
                admitted = frees ? dequeueAdmitted() : List.of();
            }
            admitted.forEach(Runnable::run);
        }

        @Override
        public void close() {
            release();
            memory.close();
        }

        private boolean tryAdmit(long more) {
            if (used + more > budget && overdrawn == null) {
                overdrawn = this;
            }
            return used + more <= budget || overdrawn == this;
        }
    }
}
