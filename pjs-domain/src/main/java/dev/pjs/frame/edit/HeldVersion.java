package dev.pjs.frame.edit;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.frame.packed.Unpacker;
import dev.pjs.frame.wire.FrameFields;
import dev.pjs.frame.wire.ProtocolViolation;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The whole version that a receiver holds, and the update to it that is under way. */
public final class HeldVersion {
    private static final Pattern VERSION = Pattern.compile("[A-Za-z0-9_-]{22,64}");

    /** An update that has begun. */
    private static final class Progress {
        final Unpacker unpacker;
        HeldValue root;
        int nextSeq;
        int priority = Integer.MAX_VALUE;

        /** Marks the values that may be changed in place, because no version and no reader has them. */
        Object owner = new Object();

        Progress(HeldValue base, Limits limits) {
            this.root = base;
            this.unpacker = new Unpacker(limits);
        }
    }

    private final Limits limits;
    private String version;
    private HeldValue whole;

    /** What readers see: the whole version, unless sections are shown as they come. */
    private HeldValue shown;

    /** The text of {@link #whole}, once it has been asked for. */
    private @Nullable Document document;

    private @Nullable Progress update;

    /** The tree is that of the same document, if the caller has one. Later trees then share its unchanged parts. */
    public HeldVersion(Document document, String version, @Nullable JsonData tree, Limits limits) {
        this.limits = limits;
        this.version = version;
        this.document = document;
        this.whole = HeldValue.rootOf(document, tree);
        this.shown = whole;
    }

    public static boolean isVersion(String text) {
        return VERSION.matcher(text).matches();
    }

    /** The {@code version} of a {@code complete} frame (U1). */
    public static String versionOf(FrameFields complete) {
        String version = complete.find("version") == null ? "" : complete.text("version");
        if (!isVersion(version)) {
            throw new ProtocolViolation("U1", "expected 22 to 64 characters of base64url in \"version\"");
        }
        return version;
    }

    public String version() {
        return version;
    }

    public boolean isUpdating() {
        return update != null;
    }

    /** Applies an {@code edit} frame. If it throws, the caller must {@link #abandonUpdate}. */
    public void edit(int seq, int priority, FrameFields frame, boolean showSections) {
        Progress progress = advance(seq, frame);
        if (priority > progress.priority) {
            throw new ProtocolViolation("U5", "the priority rises from " + progress.priority + " to " + priority);
        }
        progress.priority = priority;
        FrameFields plain = progress.unpacker.plain(frame, "edit");
        progress.root = new EditApplier(plain, progress.owner, limits).applyTo(progress.root);
        // What an update adds may come before what it removes, so two versions may be held at once.
        limits.checkSize(progress.root.size() / 2);
        if (!plain.flag("more") && showSections) {
            shown = progress.root;
            progress.owner = new Object();
        }
    }

    /** Applies the {@code complete} of an update. After a {@code partial} one, the base is still held. */
    public void complete(int seq, FrameFields frame) {
        Progress progress = advance(seq, frame);
        if (!frame.flag("partial")) {
            String next = versionOf(frame);
            limits.checkSize(progress.root.size());
            document = seq == 0 ? document : null;
            whole = progress.root;
            version = next;
        }
        abandonUpdate();
    }

    /** Forgets the edits since the last {@code complete} (U3). */
    public void abandonUpdate() {
        update = null;
        shown = whole;
    }

    public boolean has(JsonPointer pointer) {
        return find(pointer) != null;
    }

    public Optional<JsonData> get(JsonPointer pointer) {
        return Optional.ofNullable(find(pointer)).map(HeldValueCopies::tree);
    }

    public Optional<Document> json(JsonPointer pointer) {
        return Optional.ofNullable(find(pointer))
                .map(value -> value == whole ? document() : HeldValueCopies.document(value));
    }

    public OptionalInt length(JsonPointer pointer) {
        HeldValue value = find(pointer);
        return value != null && value.isArray()
                ? OptionalInt.of(value.elements().size())
                : OptionalInt.empty();
    }

    /** The whole version. */
    public Document document() {
        if (document == null) {
            document = HeldValueCopies.document(whole);
        }
        return document;
    }

    /** Checks a frame's place in its update. One with {@code seq} 0 begins a new update, whatever came before. */
    private Progress advance(int seq, FrameFields frame) {
        if (seq == 0) {
            abandonUpdate();
            String base = frame.find("base") == null ? "" : frame.text("base");
            if (!base.equals(version)) {
                String found = isVersion(base) ? "is for the version " + base : "names no version in \"base\"";
                throw new ProtocolViolation("U2", "the update " + found + ", and the one held is " + version);
            }
            update = new Progress(whole, limits);
        }
        if (update == null || seq != update.nextSeq) {
            throw new ProtocolViolation("U2", "expected seq " + (update == null ? 0 : update.nextSeq));
        }
        update.nextSeq++;
        return update;
    }

    private @Nullable HeldValue find(JsonPointer pointer) {
        HeldValue value = shown;
        for (String token : pointer.tokens()) {
            value = value == null ? null : value.child(token);
        }
        return value;
    }
}
