package dev.pjs.application.watch;

import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.document.Excerpt;
import dev.pjs.document.Limits;
import dev.pjs.document.Part;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.topic.Revision;

/** Puts the frames of a stream with late values together again, to get the content that they carried. */
final class LoadRecorder {
    private final Reassembler document;
    private final ResourceGuard guard;
    private final Part part;

    LoadRecorder(Limits limits, ResourceGuard guard, Part part) {
        this.document = new Reassembler(limits);
        this.guard = guard;
        this.part = part;
    }

    /** Throws if the document is over its limits, or memory is short. */
    void add(Frame frame) {
        guard.admit(ResourceGuard.Work.ORDINARY);
        document.accept(frame);
    }

    /** The content, once this {@code complete} has been added. */
    Revision revision(Frame complete) {
        return Revision.ofPart(Excerpt.of(part, document.document(), LateFrames.totalOf(complete)));
    }
}
