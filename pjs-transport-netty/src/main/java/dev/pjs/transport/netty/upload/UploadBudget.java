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
 * Limits the bytes of all request bodies and WebSocket messages that have arrived and are not yet indexed. One upload
 * at a time may exceed the budget, so that one can always finish. Others that do not fit wait in a queue.
 *
 * <p>Only received bytes count, so a client cannot block others by declaring a large body and not sending it.
 */
public final class UploadBudget {
    /** An upload this small is always admitted. The connection limit bounds their total. */
    private static final int ALWAYS_ADMITTED_BYTES = 4096;

    /**
     * An upload has sent some bytes before it can be paused. Those may exceed the budget by its own size, or by this
     * much if that is more.
     */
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

    /** The 503 for an upload that cannot wait, or has waited too long. */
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

    /** Removes the uploads that now fit from the queue, and returns their callbacks. */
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

    /** One upload's share of the budget, initially zero, with its {@link IndexingMemory}. */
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
         * Counts bytes that have arrived, and returns whether the expected rest may be read now. If not, {@code onRoom}
         * runs when it may, on any thread. Throws a 503 if waiting uploads already hold too much.
         */
        boolean growOrWait(long more, long expected, Runnable onRoom) {
            synchronized (UploadBudget.this) {
                if (closed
                        || (bytes + more > ALWAYS_ADMITTED_BYTES
                                && overdrawn != this
                                && exceedsWaitingAllowance(more))) {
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

        /** Returns the bytes to the budget once they are indexed. The document stays reserved until this is closed. */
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
