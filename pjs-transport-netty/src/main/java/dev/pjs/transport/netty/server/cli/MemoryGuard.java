package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Limits;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.config.SettingsLoader;
import dev.pjs.infrastructure.resource.JvmProbe;
import dev.pjs.priority.Rule;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Rejects input that would not fit in the heap, for the commands that run without a server. */
final class MemoryGuard {
    /** Work that is estimated to need less memory skips the {@link ResourceGuard}, which is slow to create. */
    private static final long MAX_UNGUARDED_BYTES =
            variables().isEmpty() ? Runtime.getRuntime().maxMemory() / 8 : 0;

    /** The worst case for the memory that planning with rules needs. */
    private static final long MAX_PLAN_BYTES_PER_INPUT_BYTE = 200;

    private MemoryGuard() {}

    /**
     * Reads a document if it fits in memory.
     *
     * @param size its size, or 0 for a pipe, which is rejected as soon as too much has been read
     */
    static Document read(InputStream in, long size, Limits limits) throws IOException {
        limits.checkSize(size);
        GuardedInputStream guarded = new GuardedInputStream(in);
        guarded.expect(size);
        return Document.read(guarded, limits);
    }

    /** Plans a document if its plan fits in memory. */
    static Plan plan(Excerpt excerpt, List<Rule> rules, Supplier<Plan> planner) {
        return rules.isEmpty()
                        || MAX_PLAN_BYTES_PER_INPUT_BYTE * excerpt.document().size() < MAX_UNGUARDED_BYTES
                ? planner.get()
                : create().plan(excerpt, rules, planner);
    }

    /** Creates a guard with the settings in the {@code PJS_RESOURCE_BUDGET_*} and {@code PJS_DEGRADATION_*} variables. */
    static ResourceGuard create() {
        return new ResourceGuard(
                SettingsLoader.withEnvironment(Settings.DEFAULTS, variables()), new JvmProbe(), Clock.systemUTC());
    }

    private static Map<String, String> variables() {
        Map<String, String> variables = new HashMap<>(System.getenv());
        variables
                .keySet()
                .removeIf(name -> !name.startsWith("PJS_RESOURCE_BUDGET_") && !name.startsWith("PJS_DEGRADATION_"));
        return variables;
    }

    /** Fails as soon as indexing the bytes read so far would exceed the memory budget. */
    private static final class GuardedInputStream extends FilterInputStream {
        private @Nullable ResourceGuard guard;
        private long count;

        GuardedInputStream(InputStream in) {
            super(in);
        }

        void expect(long bytes) {
            long estimate = Estimate.toIndex(bytes);
            if (estimate > MAX_UNGUARDED_BYTES) {
                guard = guard == null ? create() : guard;
                guard.checkFits(estimate, "the document");
            }
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int read = in.read(bytes, offset, length);
            count += Math.max(0, read);
            expect(count);
            return read;
        }
    }
}
