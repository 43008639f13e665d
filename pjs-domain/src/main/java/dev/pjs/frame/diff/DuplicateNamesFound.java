package dev.pjs.frame.diff;

import dev.pjs.document.Node;

/** An object that must be taken apart repeats a name. {@link Differ} then starts again without duplicates. */
final class DuplicateNamesFound extends RuntimeException {
    private static final long serialVersionUID = 1;

    private DuplicateNamesFound() {
        super(null, null, false, false);
    }

    static void check(Node object) {
        if (object.hasDuplicateNames()) {
            throw new DuplicateNamesFound();
        }
    }
}
