package dev.pjs.infrastructure.record.scan;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Limits;

/** The size and depth limits of a single record, and the error messages for exceeding them. */
public final class RecordLimits {
    public static final Limits MAXIMUM =
            Limits.DEFAULT.withMaxDocumentBytes(1000 << 20).withMaxDepth(10_000);
    public static final Limits DEFAULT = of(Settings.DEFAULTS);

    private RecordLimits() {}

    public static Limits of(Settings settings) {
        return settings.limits().withMaxDocumentBytes(settings.get(Setting.MAX_RECORD_BYTES));
    }

    /** Limits on depth only, for text whose size the caller checks itself. */
    static Limits ofDepth(int depth) {
        return MAXIMUM.withMaxDepth(Math.min(depth, MAXIMUM.maxDepth()));
    }

    public static String tooLarge(Limits limits) {
        return "the record has too many bytes: the limit is " + limits.maxDocumentBytes() + " (max_record_bytes)";
    }

    public static String tooDeep(Limits limits) {
        return "the record is nested too deeply: the limit is " + limits.maxDepth() + " (max_depth)";
    }
}
