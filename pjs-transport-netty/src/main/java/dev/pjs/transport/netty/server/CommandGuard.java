package dev.pjs.transport.netty.server;

import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The resource guard of a command that is not the server. */
final class CommandGuard {
    /** What is estimated to take less than this needs no guard, whose probe would slow every small command's start. */
    private static final long TRIFLE =
            variables().isEmpty() ? Runtime.getRuntime().maxMemory() / 8 : 0;

    /** At the very worst, rules make a plan take this many times its document. */
    private static final long COSTLIEST_RULES = 200;

    private CommandGuard() {}

    /**
     * Reads a document if it fits in memory.
     *
     * @param size its size, or 0 for a pipe, which is refused as soon as too much of it has come
     */
    static Document read(InputStream in, long size, Limits limits) throws IOException {
        limits.checkSize(size);
        Fitting fitting = new Fitting(in);
        fitting.expect(size);
        return Document.read(fitting, limits);
    }

    /** Plans a document if its plan fits in memory. */
    static Plan plan(Document document, List<Rule> rules, Function<Document, Plan> planner) {
        return rules.isEmpty() || COSTLIEST_RULES * document.size() < TRIFLE
                ? planner.apply(document)
                : create().plan(document, rules, planner);
    }

    /** Takes its settings from the {@code PJS_RESOURCE_BUDGET_*} and {@code PJS_DEGRADATION_*} variables. */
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

    /** A stream that fails once it is longer than a document that could be indexed. */
    private static final class Fitting extends FilterInputStream {
        private @Nullable ResourceGuard guard;
        private long count;

        Fitting(InputStream in) {
            super(in);
        }

        void expect(long bytes) {
            long estimate = Estimate.toIndex(bytes);
            if (estimate > TRIFLE) {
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
