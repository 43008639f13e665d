package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData;
import dev.pjs.document.JsonData.JsonNumber;
import dev.pjs.document.Limits;
import dev.pjs.frame.Frame;
import dev.pjs.frame.ProtocolException;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.ResumePoint;
import dev.pjs.frame.Status;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * What one load has received, and what of it readers see: the frames that are arriving, older content that they have not
 * replaced yet, and the parts that were fetched ahead. Guarded by the lock of {@link LoadState}.
 */
final class Content {
    final FetchedParts parts;

    private final Limits limits;
    private final boolean showSections;
    private Reassembler incoming;
    private long incomingBytes;

    /** Older content without a version, while it is on show. A {@link Reassembler} keeps a version on show by itself. */
    private @Nullable Reassembler previous;

    private long previousBytes;
    private boolean keepsShown;
    private boolean baseRefused;
    private boolean isRetrying;
    private OptionalInt total = OptionalInt.empty();

    Content(PjsRequest request, Limits limits) {
        this.limits = limits;
        this.showSections = request.sections;
        this.parts = new FetchedParts(limits);
        SavedDocument saved = request.saved;
        if (saved == null) {
            incoming = configured(new Reassembler(limits));
        } else {
            incoming = configured(new Reassembler(saved.value(), saved.version(), limits));
            total = saved.total();
        }
    }

    /** The receiver of the frames that are arriving. */
    Reassembler incoming() {
        return incoming;
    }

    /** What readers see, apart from fetched parts. */
    Reassembler shown() {
        return previous != null ? previous : incoming;
    }

    /** From now on, a load that starts again does not blank what is on show. */
    void keepShown() {
        keepsShown = true;
    }

    void accept(Frame frame) {
        isRetrying = false;
        if (frame.type() == Frame.Type.SKELETON) {
            beginLoad();
        }
        try {
            incoming.accept(frame);
        } catch (ProtocolException refused) {
            baseRefused = true;
            throw refused;
        }
        incomingBytes += frame.size();
        boolean isWhole = frame.isLast() && !incoming.isPartial();
        if (isWhole || (isReplacingUnfinished() && (frame.isLast() || incomingBytes >= previousBytes))) {
            previous = null;
        }
        baseRefused &= !isWhole;
        if (isWhole || ((frame.type() == Frame.Type.SKELETON || frame.isLast()) && !showsOlder())) {
            total = frame.field("total").orElse(null) instanceof JsonNumber count
                            && count.toString().matches("[0-9]{1,9}")
                    ? OptionalInt.of(Integer.parseInt(count.toString()))
                    : OptionalInt.empty();
        }
    }

    /** Goes back to the whole version, if sections of an update that will not be finished are on show. */
    void abandonUpdate() {
        if (showSections && incoming.version().isPresent() && !incoming.hasEnded()) {
            incoming.accept(Frame.error(0, "cancelled", "the update was abandoned"));
        }
    }

    /** The value of {@code since}. After an update that did not fit, a whole load is asked for. */
    String since() {
        return incoming.version().filter(version -> !baseRefused).orElse("0");
    }

    /** The id of the stream that is loading, if it has one. */
    @Nullable
    String streamId() {
        return incoming.resumePoint().map(ResumePoint::id).orElse(null);
    }

    /** Whether readers see what an earlier stream brought, rather than the frames of this one. */
    boolean showsOlder() {
        return previous != null || incoming.version().isPresent();
    }

    /** Whether readers see a load that was given up for newer content. */
    boolean isReplacingUnfinished() {
        return previous != null && previous.status("") != Status.FINAL;
    }

    /** Whether the stream that is on show has reported a failure at a place. */
    boolean hasFailed(String pointer) {
        return !isRetrying && !showsOlder() && incoming.status(pointer) == Status.FAILED;
    }

    /** Until the next frame, the failures of the last stream do not count. */
    void expectRetry() {
        keepsShown = true;
        isRetrying = true;
    }

    OptionalInt total() {
        return total;
    }

    Optional<SavedDocument> save() {
        return incoming.heldDocument()
                .map(value -> new SavedDocument(incoming.version().orElseThrow(), total, value));
    }

    Status status(String pointer) {
        FetchedParts.Lookup fetched = fetched(pointer);
        if (fetched == null) {
            return shown().status(pointer);
        }
        return fetched.value() == null ? Status.ABSENT : Status.FINAL;
    }

    Optional<JsonData> get(String pointer) {
        FetchedParts.Lookup fetched = fetched(pointer);
        return fetched == null
                ? shown().get(pointer)
                : Optional.ofNullable(fetched.value()).map(JsonData::of);
    }

    Optional<Document> json(String pointer) {
        FetchedParts.Lookup fetched = fetched(pointer);
        return fetched == null
                ? shown().json(pointer)
                : Optional.ofNullable(fetched.value()).map(value -> Document.of(value.toByteArray(), limits));
    }

    OptionalInt length(String pointer) {
        OptionalInt loaded = shown().length(pointer);
        OptionalInt fetched =
                loaded.isPresent() && !isReplacingUnfinished() ? OptionalInt.empty() : parts.length(pointer);
        return fetched.isPresent() ? fetched : loaded;
    }

    /** What a part says of a place, unless the load knows it too and is not older. */
    private FetchedParts.@Nullable Lookup fetched(String pointer) {
        if (parts.isEmpty()) {
            return null;
        }
        Status loaded = shown().status(pointer);
        boolean isKnown = loaded == Status.FINAL || loaded == Status.ABSENT;
        return isKnown && !isReplacingUnfinished() ? null : parts.find(pointer, null);
    }

    private void beginLoad() {
        if (keepsShown && incomingBytes > 0 && !showsOlder()) {
            previous = incoming;
            previousBytes = incomingBytes;
            incoming = configured(new Reassembler(limits));
        }
        incomingBytes = 0;
    }

    private Reassembler configured(Reassembler receiver) {
        return showSections ? receiver.showSections() : receiver;
    }
}
