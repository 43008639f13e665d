package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.frame.edit.HeldVersion;
import dev.pjs.frame.merge.Merger;
import dev.pjs.frame.merge.PendingReader;
import dev.pjs.frame.merge.PointerResolver;
import dev.pjs.frame.merge.ReceivedValue;
import dev.pjs.frame.merge.SkeletonChecks;
import dev.pjs.frame.merge.Snapshots;
import dev.pjs.frame.packed.Unpacker;
import dev.pjs.frame.wire.FrameFields;
import dev.pjs.frame.wire.ProtocolViolation;
import dev.pjs.frame.wire.Wire;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a document from its frames, and says at any moment what is known of any place in it.
 *
 * <pre>{@code
 * Reassembler page = new Reassembler();
 * for (Frame frame : frames) {
 *     page.accept(frame);
 *     if (page.status("/items/0/name") == Status.FINAL) { show(page.get("/items/0/name")); }
 * }
 * Document whole = page.document();
 * }</pre>
 *
 * <p>After a {@code complete} with a {@link #version}, it holds that version and also accepts any number of {@link Update}s.
 * The version stays on show until an update or a new load has wholly replaced it, and also if that breaks off (U3, U7).
 *
 * <p>Not thread-safe, but all that it gives out is immutable.
 */
public final class Reassembler {
    private enum Stage {
        LOADING,
        /** Ended {@code partial}. May be resumed. */
        STOPPED,
        /** Ended with an error. May be resumed. */
        FAILED,
        /** A frame was refused, perhaps half way through. Only a new skeleton helps. */
        REFUSED,
        WHOLE
    }

    private static final int MAX_FAILED_PARTS = 10_000;

    private final Limits limits;
    private final Map<JsonPointer, StreamFailedException> failedParts = new LinkedHashMap<>();
    private Unpacker unpacker;
    private Stage stage = Stage.LOADING;
    private @Nullable ReceivedValue root;
    private @Nullable PointerResolver paths;
    private @Nullable String id;
    private @Nullable RuntimeException failure;
    private @Nullable HeldVersion held;
    private boolean showSections;
    private int nextSeq;
    private long bytes;

    /** Accepts documents within {@link Limits#DEFAULT}. */
    public Reassembler() {
        this(Limits.DEFAULT);
    }

    /** Accepts documents within these limits. */
    public Reassembler(Limits limits) {
        this.limits = limits;
        this.unpacker = new Unpacker(limits);
    }

    /**
     * Begins with a version that was received earlier, so that the first frames may be an update.
     *
     * @param version the one that came with the document, or {@code base.version()} if it is the sender's own text
     * @throws IllegalArgumentException if that is no version (U1)
     * @throws LimitExceededException if the document is too large or too deep
     */
    public Reassembler(Document base, String version, Limits limits) {
        this(limits);
        if (!HeldVersion.isVersion(version)) {
            throw new IllegalArgumentException("version: expected 22 to 64 characters of base64url");
        }
        limits.checkSize(base.size());
        limits.checkDepth(base.depth());
        held = new HeldVersion(base, version, null, limits);
    }

    /** Shows each section of an update as soon as it is wholly new (U4), and not only whole versions. Returns this. */
    public Reassembler showSections() {
        showSections = true;
        return this;
    }

    /** The whole version that is held, which is the one to give as {@code since}. */
    public Optional<String> version() {
        return Optional.ofNullable(held).map(HeldVersion::version);
    }

    /** The document at that {@link #version}, also while an update or a new load is under way. */
    public Optional<Document> heldDocument() {
        return Optional.ofNullable(held).map(HeldVersion::document);
    }

    /**
     * Applies the next frame. A skeleton begins a new document. After a stream that was cut short or broken off, the
     * frames from {@link #resumePoint} on continue it.
     *
     * @throws ProtocolException if the frame breaks a rule; what was held stays readable
     * @throws LimitExceededException if the document grows too large or too deep
     */
    public void accept(Frame frame) {
        try {
            apply(frame, frame.fields());
        } catch (ProtocolViolation broken) {
            throw refuse(new ProtocolException(broken).at("frame " + frame.seq()));
        } catch (ProtocolException broken) {
            throw refuse(broken.at("frame " + frame.seq()));
        } catch (LimitExceededException tooMuch) {
            throw refuse(tooMuch);
        }
    }

    /** What is known of the value at a JSON Pointer (D1, D2, D5, F4). */
    public Status status(String pointer) {
        JsonPointer place = JsonPointer.of(pointer);
        if (held != null) {
            return held.has(place) ? Status.FINAL : Status.ABSENT;
        }
        for (JsonPointer part : failedParts.keySet()) {
            if (part.contains(place) || (stage != Stage.LOADING && place.contains(part))) {
                return Status.FAILED;
            }
        }
        Status pending = stage == Stage.FAILED || stage == Stage.REFUSED ? Status.FAILED : Status.LOADING;
        ReceivedValue received = root;
        if (received == null) {
            return pending;
        }
        boolean settled = !received.canGrow();
        for (String token : place.tokens()) {
            ReceivedValue child = received.child(token);
            if (child == null) {
                return settled || !canReceive(received, token) ? Status.ABSENT : pending;
            }
            received = child;
            settled |= !received.canGrow();
        }
        return settled ? Status.FINAL : pending;
    }

    /** The value at a JSON Pointer as far as it has arrived. Snapshots share what did not change between them. */
    public Optional<JsonData> get(String pointer) {
        JsonPointer place = JsonPointer.of(pointer);
        return held != null ? held.get(place) : Optional.ofNullable(find(place)).map(Snapshots::snapshot);
    }

    /** The same value as JSON, spelled as its source was, and without making a tree of it. */
    public Optional<Document> json(String pointer) {
        JsonPointer place = JsonPointer.of(pointer);
        return held != null
                ? held.json(place)
                : Optional.ofNullable(find(place)).map(Snapshots::document);
    }

    /** The length that the array at a JSON Pointer will have, if the skeleton gave it or the array is final. */
    public OptionalInt length(String pointer) {
        if (held != null) {
            return held.length(JsonPointer.of(pointer));
        }
        ReceivedValue received = find(JsonPointer.of(pointer));
        if (received == null || !received.source.isArray()) {
            return OptionalInt.empty();
        } else if (status(pointer) == Status.FINAL) {
            return OptionalInt.of(received.length());
        }
        return received.announcedLength < 0 ? OptionalInt.empty() : OptionalInt.of(received.announcedLength);
    }

    /** Whether the last frame applied ended the stream, in any way (F3). */
    public boolean hasEnded() {
        return stage != Stage.LOADING;
    }

    /** Whether the stream ended {@code partial}: it was cut short (R1), or a part failed (F4). */
    public boolean isPartial() {
        return stage == Stage.STOPPED;
    }

    /** Where to go on from (R3), if the stream has an id and is neither whole nor broken. */
    public Optional<ResumePoint> resumePoint() {
        return id == null || stage == Stage.WHOLE || stage == Stage.REFUSED
                ? Optional.empty()
                : Optional.of(new ResumePoint(id, nextSeq - 1));
    }

    /** The sender's error that ended the stream, or else that of the first failed part at, above or inside a pointer. */
    public Optional<RuntimeException> failure(String pointer) {
        JsonPointer place = JsonPointer.of(pointer);
        return Optional.ofNullable(failure)
                .or(() -> failedParts.entrySet().stream()
                        .filter(part -> part.getKey().contains(place) || place.contains(part.getKey()))
                        .map(Map.Entry::getValue)
                        .findFirst());
    }

    /**
     * The document that the stream carried, spelled as its source was. It is all of the source unless {@link #isPartial}.
     *
     * @throws ProtocolException if the stream has not ended, so that a truncated one never passes for whole (F3)
     * @throws StreamFailedException if it ended with an error
     */
    public Document document() {
        if (failure != null) {
            throw failure;
        } else if (held != null && held.isUpdating()) {
            throw new ProtocolException("F3", "the update is truncated: it stops without \"complete\"");
        } else if (held != null && root == null && stage != Stage.LOADING) {
            return held.document();
        } else if (root == null || stage == Stage.LOADING) {
            throw new ProtocolException(
                    "F3",
                    root == null
                            ? "the stream has no frames"
                            : "the stream is truncated: it stops after frame " + (nextSeq - 1)
                                    + ", without \"complete\"");
        }
        return Snapshots.document(root);
    }

    private void apply(Frame frame, FrameFields fields) {
        if (frame.type() == Frame.Type.SKELETON) {
            abandonUpdate();
            begin(frame, fields);
            return;
        } else if (isOfUpdate(frame, fields)) {
            update(frame, fields);
            return;
        }
        boolean endsWatch = held != null && frame.type() == Frame.Type.ERROR && frame.isLast();
        if (stage == Stage.REFUSED || (stage == Stage.WHOLE && !endsWatch)) {
            String expected = held == null ? "a skeleton" : "a skeleton or an update";
            throw new ProtocolException("F3", "the stream has ended, and only " + expected + " may follow");
        } else if (frame.type() == Frame.Type.ERROR && frame.isLast()) {
            abandonUpdate();
            // Whatever its number, report the sender's final error, which is more useful than an error about its seq.
            failure = errorOf(fields, "the sender failed");
            stage = Stage.FAILED;
            return;
        } else if (root == null || frame.seq() != nextSeq) {
            throw new ProtocolException("F2", "expected " + (root == null ? "a skeleton" : "seq " + nextSeq));
        }
        failure = null;
        if (frame.type() == Frame.Type.COMPLETE) {
            complete(root, fields);
            return;
        } else if (frame.type() == Frame.Type.PATCH) {
            patch(unpacker.plain(fields));
        } else if (failedParts.size() < MAX_FAILED_PARTS) {
            JsonPointer path = fields.pointer("path");
            failedParts.put(path, errorOf(fields, "the part " + Wire.quote(path) + " failed"));
        } else {
            throw new ProtocolException("F4", "more than " + MAX_FAILED_PARTS + " parts have failed");
        }
        stage = Stage.LOADING;
        nextSeq++;
    }

    private boolean isOfUpdate(Frame frame, FrameFields fields) {
        return frame.type() == Frame.Type.EDIT
                || (frame.type() == Frame.Type.COMPLETE
                        && ((frame.seq() == 0 && fields.find("base") != null) || (held != null && held.isUpdating())));
    }

    private void update(Frame frame, FrameFields fields) {
        if (held == null) {
            throw new ProtocolException("U2", "this is an update, and no version is held that it could apply to");
        }
        if (frame.type() == Frame.Type.EDIT) {
            held.edit(frame.seq(), frame.priority().value(), fields, showSections);
            stage = Stage.LOADING;
        } else {
            held.complete(frame.seq(), fields);
            stage = fields.flag("partial") ? Stage.STOPPED : Stage.WHOLE;
        }
        forgetLoad();
    }

    private void abandonUpdate() {
        if (held != null) {
            held.abandonUpdate();
        }
    }

    private void forgetLoad() {
        root = null;
        paths = null;
        id = null;
        failure = null;
        failedParts.clear();
    }

    private void begin(Frame frame, FrameFields fields) {
        if (frame.seq() != 0) {
            throw new ProtocolException("F2", "a skeleton has seq 0");
        }
        Node data = SkeletonChecks.dataOf(frame.priority(), fields);
        id = fields.find("id") == null ? null : fields.text("id");
        root = new ReceivedValue(data, null);
        paths = new PointerResolver(root);
        failedParts.clear();
        failure = null;
        stage = Stage.LOADING;
        nextSeq = 1;
        bytes = 0;
        unpacker = new Unpacker(limits);
        checkDepth(0, data, fields);
        grow(data.size());
        SkeletonChecks.lengthsOf(fields).forEach((path, length) -> {
            ReceivedValue array = require(path, "F6");
            if (!array.source.isArray()) {
                throw new ProtocolException("F6", Wire.quote(path) + " has a length and is not an array");
            }
            array.announcedLength = length;
        });
        openAndClose(fields);
    }

    private void patch(FrameFields fields) {
        if (fields.find("data") == null && fields.find("ops") != null) {
            throw new ProtocolException(
                    "F1",
                    "this patch is in the json-patch encoding; apply its \"ops\" with an RFC 6902 library, or ask for encoding=plain");
        }
        JsonPointer path = fields.pointer("path");
        Node data = fields.get("data");
        ReceivedValue target = require(path, "M1");
        checkDepth(Objects.requireNonNull(paths).depth(), data, fields);
        int at = fields.find("at") == null ? 0 : fields.count("at");
        grow(new Merger(path.toString()).merge(target, data, at));
        openAndClose(fields);
        if (fields.find("pending") != null) {
            PendingReader.apply(fields.text("pending"), target, data, at);
        }
    }

    private void openAndClose(FrameFields fields) {
        for (JsonPointer path : fields.pointers("open")) {
            ReceivedValue string = require(path, "M4");
            if (string.source.kind() != Node.Kind.STRING || !fields.contains(string.source)) {
                throw new ProtocolException("M4", Wire.quote(path) + " is not a string that this frame begins");
            }
            string.pieces = new ArrayList<>(List.of(string.source));
        }
        for (JsonPointer path : fields.pointers("done")) {
            require(path, "D2").done = true;
        }
    }

    private void complete(ReceivedValue whole, FrameFields fields) {
        boolean partial = fields.flag("partial");
        if (!partial && !failedParts.isEmpty()) {
            throw new ProtocolException("F4", "a part has failed, so the stream must end partial");
        }
        if (!partial) {
            SkeletonChecks.checkLengths(whole);
            String version = fields.find("version") == null ? null : HeldVersion.versionOf(fields);
            whole.done = true;
            held = version == null ? null : new HeldVersion(Snapshots.document(whole), version, whole.snapshot, limits);
            if (held != null) {
                forgetLoad();
            }
        }
        stage = partial ? Stage.STOPPED : Stage.WHOLE;
    }

    private void checkDepth(int above, Node data, FrameFields fields) {
        if (data.isContainer() && above + fields.dataDepth() > limits.maxDepth()) {
            // Other fields may be what makes the frame deep, so look at the data alone before refusing.
            limits.checkDepth(
                    above + Document.of(data.toByteArray(), Wire.FRAME_LIMITS).depth());
        }
    }

    private void grow(long added) {
        bytes += added;
        limits.checkSize(bytes);
    }

    private RuntimeException refuse(RuntimeException cause) {
        abandonUpdate();
        failure = cause;
        stage = Stage.REFUSED;
        return cause;
    }

    /** Whether a value that is not final could still get this child. */
    private static boolean canReceive(ReceivedValue received, String token) {
        int index = JsonPointer.index(token);
        return received.source.isObject()
                || (received.source.isArray()
                        && index >= 0
                        && (received.announcedLength < 0 || index < received.announcedLength));
    }

    private @Nullable ReceivedValue find(JsonPointer pointer) {
        return paths == null ? null : paths.find(pointer);
    }

    private ReceivedValue require(JsonPointer pointer, String rule) {
        ReceivedValue received = find(pointer);
        if (received == null) {
            throw new ProtocolException(rule, Wire.quote(pointer) + " has not arrived");
        }
        return received;
    }

    private static StreamFailedException errorOf(FrameFields fields, String what) {
        String code = fields.text("code");
        return new StreamFailedException(code, what + " (" + code + "): " + fields.text("message"));
    }
}
