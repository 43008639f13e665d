package dev.pjs.frame.cut;

import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import org.jspecify.annotations.Nullable;

/** Takes the patches of one document as they are cut: into a plan, or straight to a reader. */
public interface PatchSink {
    /** Begins a patch, and returns the instruction list to put its data on. */
    CopyInstructions begin(Node target, int at);

    /** Ends the patch, whose contents must already be recorded in {@link SentRanges}. */
    void end(@Nullable Node openString);
}
