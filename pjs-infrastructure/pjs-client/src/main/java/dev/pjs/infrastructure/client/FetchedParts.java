package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.document.Part;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The parts of a document that were fetched ahead of its load, or are asked for. Guarded by the load's lock. */
final class FetchedParts {
    private static final int MAX_PARTS = 1024;
    private static final int MAX_REQUESTS = 6;

    /** When the content changes, this many of the latest parts are fetched again, since they may be on screen. */
    private static final int RENEWED_PARTS = 16;

    /** One part of the stream with the id {@code of}. */
    static final class Entry {
        final Part place;
        final String of;

        /** The wants that are waiting for it. */
        int users;

        boolean isRenewal;
        boolean arrived;
        OptionalInt total = OptionalInt.empty();

        /** Null until its request is started. */
        @Nullable
        LoadState request;

        /** Null also if it has arrived and the place is absent. */
        @Nullable
        Document value;

        @Nullable
        PjsException error;

        Entry(Part place, String of) {
            this.place = place;
            this.of = of;
        }

        /** Null if the place is outside this part. Rows that have not arrived are taken for those of an array. */
        @Nullable
        Lookup lookUp(JsonPointer pointer) {
            if (!place.pointer().contains(pointer)) {
                return null;
            }
            List<String> tokens = pointer.tokens();
            int depth = place.pointer().tokens().size();
            Node node = value == null ? null : value.root();
            if (place.hasRows() && (node != null || !arrived)) {
                Lookup row = depth < tokens.size() ? lookUpRow(node, tokens.get(depth++)) : null;
                if (row == null) {
                    return null;
                }
                node = row.value();
            }
            for (; node != null && depth < tokens.size(); depth++) {
                node = node.child(tokens.get(depth));
            }
            return new Lookup(node);
        }

        private @Nullable Lookup lookUpRow(@Nullable Node rows, String token) {
            if (rows != null && rows.isObject()) {
                Node member = rows.child(token);
                return member == null ? null : new Lookup(member);
            }
            int index = JsonPointer.index(token);
            if (index >= place.from() && index < place.to()) {
                return new Lookup(rows == null ? null : rows.child(String.valueOf(index - place.from())));
            }
            return total.isPresent() && index >= total.getAsInt() ? new Lookup(null) : null;
        }
    }

    /** What a part says of a place: its value, or null if it is absent. */
    record Lookup(@Nullable Node value) {}

    private final Limits limits;

    /** The oldest is first. */
    private final List<Entry> entries = new ArrayList<>();

    private String streamId = "";

    FetchedParts(Limits limits) {
        this.limits = limits;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    /** What the newest part that has a place says of it. If {@code of} is given, only that stream's parts count. */
    @Nullable
    Lookup find(String pointer, @Nullable String of) {
        JsonPointer place = JsonPointer.of(pointer);
        for (int i = entries.size() - 1; i >= 0; i--) {
            Entry entry = entries.get(i);
            Lookup found = entry.arrived && (of == null || entry.of.equals(of)) ? entry.lookUp(place) : null;
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    /** The length of an array, if a part has told it. */
    OptionalInt length(String pointer) {
        Lookup found = find(pointer, null);
        Node array = found == null ? null : found.value();
        if (array != null && array.isArray()) {
            return OptionalInt.of(array.childCount());
        }
        OptionalInt length = OptionalInt.empty();
        for (Entry entry : entries) {
            if (entry.value != null
                    && entry.value.root().isArray()
                    && entry.place.pointer().toString().equals(pointer)) {
                length = entry.total;
            }
        }
        return length;
    }

    /**
     * The parts that together hold a place, in the order of their rows. Only what none of them has or awaits is added.
     * Each is kept until it is released.
     */
    List<Entry> acquire(Part place, String of) {
        List<Entry> current =
                entries.stream().filter(entry -> entry.of.equals(of)).toList();
        List<Entry> needed = current.stream()
                .filter(entry -> entry.place.equals(place) || entry.lookUp(place.pointer()) != null)
                .findFirst()
                .map(List::of)
                .orElseGet(() -> place.hasRows() && place.from() < place.to()
                        ? cover(place, of, current)
                        : List.of(add(place, of)));
        needed.forEach(entry -> entry.users++);
        return needed;
    }

    /** Stops those requests that nobody else is waiting for. */
    void release(List<Entry> released) {
        released.forEach(entry -> entry.users--);
        drop(entry -> entry.users == 0 && !entry.arrived && !entry.isRenewal);
    }

    /** Follows the load to the stream with this id. The old parts answer until the latest of them are replaced. */
    void moveTo(String id) {
        if (!id.equals(streamId)) {
            streamId = id;
            drop(entry -> entry.isRenewal && !entry.arrived);
            List<Part> places = entries.stream()
                    .filter(entry -> entry.arrived && !entry.of.equals(id))
                    .map(entry -> entry.place)
                    .toList();
            places.stream()
                    .skip(Math.max(0, places.size() - RENEWED_PARTS))
                    .distinct()
                    .forEach(place -> add(place, id).isRenewal = true);
        }
        if (entries.stream().noneMatch(entry -> entry.isRenewal && !entry.arrived)) {
            drop(entry -> !entry.of.equals(id));
        }
    }

    /** The parts whose requests may start now. The newest go first, since the user has moved on from the others. */
    List<Entry> dueRequests() {
        List<Entry> due = new ArrayList<>();
        long running = entries.stream()
                .filter(entry -> entry.request != null && !entry.arrived)
                .count();
        for (int i = entries.size() - 1; i >= 0 && running + due.size() < MAX_REQUESTS; i--) {
            if (entries.get(i).request == null && !entries.get(i).arrived) {
                due.add(entries.get(i));
            }
        }
        return due;
    }

    /** Forgets the oldest parts while there are too many, or they are larger than a document may be. */
    void trim() {
        long bytes = entries.stream().mapToLong(FetchedParts::sizeOf).sum();
        for (int i = 0; i < entries.size() - 1 && (entries.size() > MAX_PARTS || bytes > limits.maxDocumentBytes()); ) {
            if (entries.get(i).arrived && entries.get(i).users == 0) {
                bytes -= sizeOf(entries.remove(i));
            } else {
                i++;
            }
        }
    }

    void drop(Predicate<Entry> isDropped) {
        entries.removeIf(entry -> {
            boolean dropped = isDropped.test(entry);
            if (dropped && entry.request != null) {
                entry.request.close();
            }
            return dropped;
        });
    }

    private List<Entry> cover(Part rows, String of, List<Entry> current) {
        List<Entry> ranges = current.stream()
                .filter(entry -> entry.place.hasRows() && entry.place.pointer().equals(rows.pointer()))
                .sorted(Comparator.comparingInt(entry -> entry.place.from()))
                .toList();
        List<Entry> covering = new ArrayList<>();
        int next = rows.from();
        for (Entry range : ranges) {
            if (Math.max(next, range.place.from()) < Math.min(rows.to(), range.place.to())) {
                if (range.place.from() > next) {
                    covering.add(add(rows.rows(next, range.place.from()), of));
                }
                covering.add(range);
                next = range.place.to();
            }
        }
        if (next < rows.to()) {
            covering.add(add(rows.rows(next, rows.to()), of));
        }
        return covering;
    }

    private Entry add(Part place, String of) {
        Entry entry = new Entry(place, of);
        entries.add(entry);
        return entry;
    }

    private static long sizeOf(Entry entry) {
        return entry.value == null ? 0 : entry.value.size();
    }
}
