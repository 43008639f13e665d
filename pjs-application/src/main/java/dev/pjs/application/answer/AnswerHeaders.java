package dev.pjs.application.answer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/** Collects the headers of one answer. */
final class AnswerHeaders {
    private static final String CACHE_CONTROL = "Cache-Control";
    private static final String VARY = "Vary";

    private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    AnswerHeaders set(String name, String value) {
        headers.put(name, List.of(value));
        return this;
    }

    AnswerHeaders setAll(Map<String, String> more) {
        more.forEach(this::set);
        return this;
    }

    AnswerHeaders total(OptionalInt total) {
        total.ifPresent(rows -> set("PJS-Total", String.valueOf(rows)));
        return this;
    }

    /** Lets the route's headers replace these, but keeps what {@code Vary} says, and {@code no-transform} on a stream. */
    AnswerHeaders override(Content content) {
        Map<String, List<String>> own = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        content.headers.forEach(line ->
                own.computeIfAbsent(line.getKey(), name -> new ArrayList<>()).add(line.getValue()));
        String vary = String.join(", ", headers.getOrDefault(VARY, List.of()));
        boolean streams = headers.containsKey("X-Accel-Buffering");
        own.forEach((name, values) -> {
            String joined = String.join(", ", values);
            if (name.equalsIgnoreCase(VARY) && !vary.isEmpty()) {
                set(name, vary + ", " + joined);
            } else if (name.equalsIgnoreCase(CACHE_CONTROL)) {
                set(name, streams && !joined.contains("no-transform") ? joined + ", no-transform" : joined);
            } else {
                headers.put(name, List.copyOf(values));
            }
        });
        return this;
    }

    /** For an update or a watch, which is of no use to any other request. */
    AnswerHeaders noStore() {
        headers.remove("ETag");
        headers.remove("Last-Modified");
        return set(CACHE_CONTROL, "no-store, no-transform");
    }

    Map<String, List<String>> toMap() {
        return headers;
    }
}
