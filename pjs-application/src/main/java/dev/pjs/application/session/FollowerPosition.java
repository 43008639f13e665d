package dev.pjs.application.session;

import dev.pjs.application.request.Problem;
import dev.pjs.session.StreamSession;
import dev.pjs.session.StreamSession.Stream;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which of a session's streams a follower has yet to receive. It travels in the follower's event ids, so no node stores
 * it. Not thread-safe.
 *
 * <p>As text it is {@code COUNT.TIME}, then {@code .NUMBER} or {@code .NUMBER-ID:SEQ} for each pending stream, then
 * {@code ~}. COUNT streams are accounted for, of which the latest was posted at TIME. The time tells streams apart when a
 * store that was restored from a snapshot gives out the same numbers again.
 */
final class FollowerPosition {
    /** Keeps event ids short. Further streams that were interrupted start again with their skeletons. */
    private static final int MAX_RESUME_POINTS = 16;

    private static final Pattern PENDING = Pattern.compile("([0-9]{1,18})(?:-(\\w{1,64}:[0-9]{1,9}))?");
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}");
    private static final String NOT_BEGUN = "";

    /** The resume point of each pending stream, by its number. */
    private final NavigableMap<Long, String> pending = new TreeMap<>();

    private long count;
    private long latestMillis;

    private FollowerPosition(long count, long latestMillis) {
        this.count = count;
        this.latestMillis = latestMillis;
    }

    /** A position after all the streams that a session has now. */
    static FollowerPosition endOf(StreamSession session) {
        return new FollowerPosition(session.statistics().started(), latestMillis(session));
    }

    /** The position in an event id, or empty if the id is that of a single stream. */
    static Optional<FollowerPosition> parse(String eventId) {
        int end = eventId.indexOf('~');
        if (end < 0) {
            return Optional.empty();
        }
        String[] parts = eventId.substring(0, end).split("\\.", -1);
        if (parts.length < 2
                || !NUMBER.matcher(parts[0]).matches()
                || !NUMBER.matcher(parts[1]).matches()) {
            throw malformed(eventId);
        }
        FollowerPosition position = new FollowerPosition(Long.parseLong(parts[0]), Long.parseLong(parts[1]));
        for (int i = 2; i < parts.length; i++) {
            Matcher stream = PENDING.matcher(parts[i]);
            if (!stream.matches()) {
                throw malformed(eventId);
            }
            position.setPending(Long.parseLong(stream.group(1)), stream.group(2));
        }
        return Optional.of(position);
    }

    /** Makes the streams that are new in this state pending. Returns how many the session has forgotten unreceived. */
    long catchUp(StreamSession session) {
        long started = session.statistics().started();
        Set<Long> listed = session.streams().stream().map(Stream::number).collect(Collectors.toSet());
        long lost = Math.max(0, started - count)
                - listed.stream().filter(number -> number > count).count();
        int before = pending.size();
        pending.keySet().retainAll(listed);
        lost += before - pending.size();
        for (Stream stream : session.streams()) {
            if (stream.number() > count || stream.startedAt().toEpochMilli() > latestMillis) {
                setPending(stream.number(), null);
            }
        }
        count = started;
        latestMillis = Math.max(latestMillis, latestMillis(session));
        return lost;
    }

    boolean isPending(long number) {
        return pending.containsKey(number);
    }

    /** Where a pending stream goes on, or null if the follower has nothing of it. */
    @Nullable
    String resumePoint(long number) {
        String point = pending.getOrDefault(number, NOT_BEGUN);
        return point.isEmpty() ? null : point;
    }

    void setPending(long number, @Nullable String resumePoint) {
        pending.put(number, resumePoint == null ? NOT_BEGUN : resumePoint);
    }

    void setReceived(long number) {
        pending.remove(number);
    }

    @Override
    public String toString() {
        List<String> parts = new ArrayList<>(List.of(Long.toString(count), Long.toString(latestMillis)));
        int points = 0;
        for (var stream : pending.entrySet()) {
            boolean withPoint = !stream.getValue().isEmpty()
                    && points < MAX_RESUME_POINTS
                    && PENDING.matcher(stream.getKey() + "-" + stream.getValue())
                            .matches();
            points += withPoint ? 1 : 0;
            parts.add(stream.getKey() + (withPoint ? "-" + stream.getValue() : ""));
        }
        return String.join(".", parts) + '~';
    }

    private static long latestMillis(StreamSession session) {
        return session.streams().stream()
                .mapToLong(stream -> stream.startedAt().toEpochMilli())
                .max()
                .orElse(0);
    }

    private static Problem malformed(String eventId) {
        return Problem.badRequest("after: '" + eventId + "' (expected an event id as the server sent it)");
    }
}
