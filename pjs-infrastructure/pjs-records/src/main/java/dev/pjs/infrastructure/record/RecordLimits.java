package dev.pjs.infrastructure.record;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Limits;

/** The limits on one record, and the words for going past them. */
final class RecordLimits {
    static final Limits WIDEST = Limits.DEFAULT.withMaxDocumentBytes(1000 << 20).withMaxDepth(10_000);
    static final Limits DEFAULT = of(Settings.DEFAULTS);

    private RecordLimits() {}

    static Limits of(Settings settings) {
        return settings.limits().withMaxDocumentBytes(settings.get(Setting.MAX_RECORD_BYTES));
    }

    /** Any size, for a text whose size is checked apart. */
    static Limits ofDepth(int depth) {
        return WIDEST.withMaxDepth(Math.min(depth, WIDEST.maxDepth()));
    }

    static String tooLarge(Limits limits) {
        return "the record has too many bytes: the limit is " + limits.maxDocumentBytes() + " (max_record_bytes)";
    }

    static String tooDeep(Limits limits) {
        return "the record is nested too deeply: the limit is " + limits.maxDepth() + " (max_depth)";
    }
}
