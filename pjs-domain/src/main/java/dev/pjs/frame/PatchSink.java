package dev.pjs.frame;

import dev.pjs.document.Node;
import org.jspecify.annotations.Nullable;

/** Takes the patches of one document as they are cut: into a plan, or straight to a reader. */
interface PatchSink {
    /** Begins a patch, and returns the tape to put its data on. */
    Tape begin(Node target, int at);

    /** Ends the patch, which the ledger has been told of. */
    void end(@Nullable Node openString);
}
