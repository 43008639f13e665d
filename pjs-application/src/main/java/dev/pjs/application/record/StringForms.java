package dev.pjs.application.record;

import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.document.Node;
import org.jspecify.annotations.Nullable;

/** What the strings of one column have in common, and so which logical type, if any, holds them all. */
final class StringForms {
    private @Nullable Logical form;
    private boolean plain;
    private boolean needNanos;
    private boolean fitNanos = true;
    private boolean haveOffsets;

    void add(Node string, byte[] json, LogicalParser parser) {
        if (!plain) {
            // A string with an escape in it has no form, and so stays a string.
            Logical found = parser.parse(json, string.start() + 1, string.end() - 1);
            plain = found == null || (form != null && form != found);
            form = found;
            needNanos |= parser.needsNanos();
            fitNanos &= parser.fitsNanos();
            haveOffsets |= parser.hasOffset();
        }
    }

    void merge(StringForms other) {
        plain |= other.plain || (form != null && other.form != null && form != other.form);
        form = form != null ? form : other.form;
        needNanos |= other.needNanos;
        fitNanos &= other.fitNanos;
        haveOffsets |= other.haveOffsets;
    }

    boolean needNanos() {
        return needNanos;
    }

    /** Whether they become timestamps, and some have an offset from UTC. */
    boolean loseOffsets() {
        return haveOffsets && type() instanceof Logical;
    }

    RecordType type() {
        if (plain || form == null || (needNanos && !fitNanos)) {
            return Scalar.STRING;
        }
        return needNanos ? form.inNanos() : form;
    }
}
