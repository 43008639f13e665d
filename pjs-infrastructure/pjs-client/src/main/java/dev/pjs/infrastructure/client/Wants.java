package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.FetchedParts.Entry;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Answers the wants of one document: from its load where that has come far enough, and otherwise by fetching parts of
 * the same content. Guarded by the lock of the load.
 */
final class Wants {
    /** How often the content may change under one want. */
    private static final int MAX_CHANGES = 3;

    private static final int MAX_PENDING = 1024;

    private static final class Want {
        final Part place;
        final CompletableFuture<Document> result = new CompletableFuture<>();
        List<Entry> parts = List.of();
        int changes;

        /** A stream of which the server gives no such part. */
        String refusedStream = "";

        Want(Part place) {
            this.place = place;
        }
    }

    private final ClientSettings settings;
    private final PjsRequest request;
    private final LoadState load;
    private final Content content;
    private final FetchedParts parts;
    private final boolean allowsParts;
    private final List<Want> pending = new ArrayList<>();

    Wants(ClientSettings settings, PjsRequest request, LoadState load, Content content) {
        this.settings = settings;
        this.request = request;
        this.load = load;
        this.content = content;
        this.parts = content.parts;
        // The id of a part says nothing of the document around it.
        this.allowsParts = request.repeatable && !request.isForPart();
    }

    /** Adds a want, which the next {@link #advance} works on. */
    CompletableFuture<Document> add(Part place) {
        if (pending.size() >= MAX_PENDING) {
            throw new IllegalStateException(
                    MAX_PENDING + " wants are waiting already; cancel those that are no longer needed");
        }
        Want want = new Want(place);
        pending.add(want);
        return want.result;
    }

    /** Completes the wants that can be answered, and starts and stops requests. Called after every change. */
    void advance() {
        if (pending.isEmpty() && parts.isEmpty()) {
            return;
        }
        String of = content.streamId();
        if (content.shown().status("") == Status.FINAL) {
            parts.drop(entry -> true);
        } else if (load.isClosed()) {
            parts.drop(entry -> !entry.arrived);
        } else if (of != null) {
            parts.moveTo(of);
        }
        pending.removeIf(want -> tryAnswer(want, of));
        parts.trim();
        parts.dueRequests().forEach(entry -> fetch(entry, entry.place, false));
    }

    private boolean tryAnswer(Want want, @Nullable String of) {
        if (!want.result.isDone()) {
            try {
                Document found = find(want.place, of);
                found = found != null ? found : assemble(want, of);
                if (found == null) {
                    return false;
                }
                want.result.complete(found);
            } catch (RuntimeException failure) {
                want.result.completeExceptionally(ErrorClassifier.of(failure));
            }
        }
        parts.release(want.parts);
        return true;
    }

    /** The wanted value if one part or the load has it, and otherwise null. */
    private @Nullable Document find(Part place, @Nullable String of) {
        String pointer = place.pointer().toString();
        FetchedParts.Lookup fetched = of == null ? null : parts.find(pointer, of);
        if (fetched != null) {
            Node value = fetched.value();
            if (value == null) {
                throw load.absent(pointer);
            }
            return rowsOf(Document.of(value.toByteArray(), settings.limits()), place);
        } else if (content.isReplacingUnfinished()) {
            return null;
        }
        Reassembler shown = content.shown();
        OptionalInt length = place.hasRows() ? shown.length(pointer) : OptionalInt.empty();
        if (length.isPresent()) {
            return loadedElements(shown, place, Math.min(place.to(), length.getAsInt()));
        }
        return switch (shown.status(pointer)) {
            case FINAL -> rowsOf(shown.json(pointer).orElseThrow(), place);
            case ABSENT -> throw load.absent(pointer);
            default -> null;
        };
    }

    /** Copies only the wanted elements, since the array may be long. Null unless all of them are final. */
    private @Nullable Document loadedElements(Reassembler shown, Part place, int end) {
        for (int row = end - 1; row >= place.from(); row--) {
            if (shown.status(place.pointer().child(row).toString()) != Status.FINAL) {
                return null;
            }
        }
        ByteArrayOutputStream array = new ByteArrayOutputStream();
        array.write('[');
        for (int row = place.from(); row < end; row++) {
            if (row > place.from()) {
                array.write(',');
            }
            Document element = shown.json(place.pointer().child(row).toString()).orElseThrow();
            array.writeBytes(element.root().toByteArray());
        }
        array.write(']');
        return Document.of(array.toByteArray(), settings.limits());
    }

    /** Asks for the parts that a want lacks, if there can be any. Returns its rows once all of them have arrived. */
    private @Nullable Document assemble(Want want, @Nullable String of) {
        want.parts.stream()
                .filter(entry -> entry.error != null && entry.of.equals(of))
                .findFirst()
                .ifPresent(failed -> recover(want, failed));
        List<Entry> earlier = want.parts;
        boolean repeatsLoad = want.place.isWhole() && load.isReading();
        if (of != null && !of.equals(want.refusedStream) && allowsParts && !load.isClosed() && !repeatsLoad) {
            content.keepShown();
            want.parts = parts.acquire(want.place, of);
        } else {
            want.parts = List.of();
        }
        parts.release(earlier);
        if (want.parts.isEmpty()) {
            load.whyNotComing(want.place.pointer().toString()).ifPresent(reason -> {
                throw reason;
            });
            return null;
        }
        return want.parts.stream().allMatch(entry -> entry.arrived) ? join(want.parts, want.place) : null;
    }

    /** Throws the error of a part, unless the load can still bring what was wanted. */
    private void recover(Want want, Entry failed) {
        PjsException error = Objects.requireNonNull(failed.error);
        String code = error.code().orElse("");
        if (code.equals("changed") && ++want.changes <= MAX_CHANGES) {
            load.startOver(failed.of);
        } else if (!code.equals("bad_request")) {
            throw error;
        }
        want.refusedStream = failed.of;
    }

    /** Puts rows together from ranges that cover them, in order. */
    private Document join(List<Entry> ranges, Part rows) {
        boolean isArray = Objects.requireNonNull(ranges.get(0).value).root().isArray();
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.write(isArray ? '[' : '{');
        int next = rows.from();
        for (Entry range : ranges) {
            int end = Math.min(rows.to(), range.place.to());
            Part inRange = Part.WHOLE.rows(next - range.place.from(), end - range.place.from());
            byte[] slice = inRange.cut(Objects.requireNonNull(range.value))
                    .document()
                    .root()
                    .toByteArray();
            if (slice.length > 2 && joined.size() > 1) {
                joined.write(',');
            }
            joined.write(slice, 1, slice.length - 2);
            next = end;
        }
        joined.write(isArray ? ']' : '}');
        return Document.of(joined.toByteArray(), settings.limits());
    }

    private Document rowsOf(Document value, Part place) {
        if (!place.hasRows()) {
            return value;
        } else if (!value.root().isContainer()) {
            throw load.errorAt(place.pointer().toString(), Kind.ABSENT, " has no rows: it is no array or object");
        }
        return Part.WHOLE.rows(place.from(), place.to()).cut(value).document();
    }

    /**
     * Loads a part. A document that has gone has the same error code as a place that is absent, so that code is followed
     * by a probe: a request for no rows of the root.
     */
    private void fetch(Entry entry, Part place, boolean isProbe) {
        LoadState part = new LoadState(settings, request.forPart(place, entry.of), new Listeners());
        entry.request = part;
        part.more();
        part.start();
        var unused = part.completion()
                .whenCompleteAsync((value, thrown) -> load.change(() -> {
                    PjsException error = thrown != null ? ErrorClassifier.of(thrown) : null;
                    if (part.isClosed()) {
                        return;
                    } else if (error != null
                            && !isProbe
                            && error.code().orElse("").equals("not_found")) {
                        fetch(entry, Part.WHOLE.rows(0, 0), true);
                    } else if (error != null || part.isPartial()) {
                        entry.error = error != null
                                ? error
                                : load.errorAt(entry.place.pointer().toString(), Kind.PARTIAL, " was cut short");
                        parts.drop(entry::equals);
                    } else {
                        entry.arrived = true;
                        entry.request = null;
                        entry.value = isProbe ? null : value;
                        entry.total = isProbe ? OptionalInt.empty() : part.read(Content::total);
                    }
                }));
    }
}
