package dev.pjs.session;

import dev.pjs.internal.Internal;
import dev.pjs.priority.Priority;
import dev.pjs.session.SessionEvent.ErrorOccurred;
import dev.pjs.session.SessionEvent.PriorityAdjusted;
import dev.pjs.session.SessionEvent.SessionActivated;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionEvent.SessionEnded;
import dev.pjs.session.SessionEvent.StreamCancelled;
import dev.pjs.session.SessionEvent.StreamCompleted;
import dev.pjs.session.SessionEvent.StreamStarted;
import dev.pjs.session.SessionException.Reason;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A client's session and its streams. Immutable and event-sourced: a command checks the rules and answers with the events
 * that follow from it, perhaps none, and only {@link #apply} makes a new state.
 */
public final class StreamSession {
    /** How many streams that are no longer open a session remembers. */
    static final int FINISHED_STREAMS_KEPT = 100;

    private static final int MAX_TEXT_LENGTH = 256;

    /** Where a session is in its life. */
    public enum State {
        CREATED,
        ACTIVE,
        ENDED,
        EXPIRED
    }

    /** Where a stream is in its life. Only an open one counts against the session's limit. */
    public enum StreamState {
        OPEN,
        COMPLETED,
        CANCELLED
    }

    /**
     * A posted document.
     *
     * @param number its place among all the session's streams, from 1
     */
    public record Stream(StreamId id, long number, StreamState state, Instant startedAt, long documentBytes) {}

    /** Totals over the session's whole life. */
    public record Statistics(long started, long completed, long cancelled, long errors, long frames, long bytes) {
        private Statistics after(SessionEvent event) {
            if (event instanceof StreamCompleted read) {
                return new Statistics(
                        started, completed + 1, cancelled, errors, frames + read.frames(), bytes + read.bytes());
            }
            return new Statistics(
                    started + (event instanceof StreamStarted ? 1 : 0),
                    completed,
                    cancelled + (event instanceof StreamCancelled ? 1 : 0),
                    errors + (event instanceof ErrorOccurred ? 1 : 0),
                    frames,
                    bytes);
        }
    }

    private final SessionCreated creation;
    private final long version;
    private final State state;
    private final List<Stream> streams;
    private final Statistics statistics;

    private StreamSession(
            SessionCreated creation, long version, State state, List<Stream> streams, Statistics statistics) {
        this.creation = creation;
        this.version = version;
        this.state = state;
        this.streams = streams;
        this.statistics = statistics;
    }

    /**
     * The event that begins a session with a new id.
     *
     * @throws IllegalArgumentException if a value is out of range
     */
    public static SessionCreated create(int maxConcurrentStreams, Duration timeout, String clientInfo, Clock clock) {
        if (maxConcurrentStreams < 1) {
            throw new IllegalArgumentException(
                    "max_concurrent_streams: " + maxConcurrentStreams + " (expected 1 or more)");
        } else if (timeout.isNegative() || timeout.isZero()) {
            throw new IllegalArgumentException("timeout_seconds: " + timeout.toSeconds() + " (expected 1 or more)");
        } else if (clientInfo.length() > MAX_TEXT_LENGTH) {
            throw new IllegalArgumentException(
                    "client_info: " + clientInfo.length() + " characters (expected at most " + MAX_TEXT_LENGTH + ")");
        }
        Instant now = clock.instant();
        return new SessionCreated(SessionId.random(), now, now.plus(timeout), maxConcurrentStreams, clientInfo);
    }

    /** The state after the first event. */
    public static StreamSession of(SessionCreated creation) {
        return new StreamSession(creation, 1, State.CREATED, List.of(), new Statistics(0, 0, 0, 0, 0, 0));
    }

    /** A state that a store took apart, from what the accessors of the same names gave. */
    @Internal
    public static StreamSession restore(
            SessionCreated creation, long version, State recordedState, List<Stream> streams, Statistics statistics) {
        return new StreamSession(creation, version, recordedState, List.copyOf(streams), statistics);
    }

    /** The state after several more events. */
    public StreamSession apply(List<SessionEvent> events) {
        StreamSession next = this;
        for (SessionEvent event : events) {
            next = next.apply(event);
        }
        return next;
    }

    /** The state after one more event. */
    public StreamSession apply(SessionEvent event) {
        if (!event.sessionId().equals(id()) || event instanceof SessionCreated || hasEnded()) {
            throw new IllegalArgumentException(
                    event.getClass().getSimpleName() + " cannot follow this session's events");
        }
        State next = state;
        List<Stream> changed = streams;
        if (event instanceof SessionActivated) {
            next = State.ACTIVE;
        } else if (event instanceof SessionEnded ended) {
            next = ended.expired() ? State.EXPIRED : State.ENDED;
        } else if (event instanceof StreamStarted started) {
            changed = new ArrayList<>(streams);
            changed.add(new Stream(
                    started.streamId(),
                    statistics.started + 1,
                    StreamState.OPEN,
                    started.at(),
                    started.documentBytes()));
        } else if (event instanceof StreamCompleted completed) {
            changed = finish(completed.streamId(), StreamState.COMPLETED);
        } else if (event instanceof StreamCancelled cancelled) {
            changed = finish(cancelled.streamId(), StreamState.CANCELLED);
        }
        return new StreamSession(creation, version + 1, next, List.copyOf(changed), statistics.after(event));
    }

    /** Admits a stream, if the session is live and below its limit. */
    public List<SessionEvent> startStream(StreamId stream, long documentBytes, Clock clock) {
        requireLive(clock);
        if (streams.stream().filter(StreamSession::isOpen).count() >= creation.maxConcurrentStreams()) {
            throw new SessionException(
                    Reason.TOO_MANY_STREAMS,
                    "the session has too many unread streams: the limit is " + creation.maxConcurrentStreams()
                            + " (max_concurrent_streams); read one to its end or cancel it");
        }
        StreamStarted started = new StreamStarted(id(), clock.instant(), stream, documentBytes);
        return state == State.CREATED
                ? List.of(new SessionActivated(id(), clock.instant()), started)
                : List.of(started);
    }

    /** Notes that a stream has been read to its end. Only the first time counts. */
    public List<SessionEvent> completeStream(StreamId stream, long frames, long bytes, Clock clock) {
        return find(stream).filter(StreamSession::isOpen).isPresent()
                ? List.of(new StreamCompleted(id(), clock.instant(), stream, frames, bytes))
                : List.of();
    }

    /** Withdraws a stream, read or not. Doing so again changes nothing. */
    public List<SessionEvent> cancelStream(StreamId stream, Clock clock) {
        requireLive(clock);
        return known(stream).state == StreamState.CANCELLED
                ? List.of()
                : List.of(new StreamCancelled(id(), clock.instant(), stream));
    }

    /** Notes a read with other priorities than the stream was posted with. */
    public List<SessionEvent> adjustPriority(StreamId stream, Priority threshold, int addedRules, Clock clock) {
        return List.of(new PriorityAdjusted(id(), clock.instant(), readable(stream, clock).id, threshold, addedRules));
    }

    /** Notes a failed request, unless the session has ended. */
    public List<SessionEvent> recordError(String code, String message, Clock clock) {
        String brief = message.substring(0, Math.min(message.length(), MAX_TEXT_LENGTH));
        return hasEnded() ? List.of() : List.of(new ErrorOccurred(id(), clock.instant(), code, brief));
    }

    /** Ends the session, as expired if its time is up, and cancels its open streams. Doing so again changes nothing. */
    public List<SessionEvent> end(Clock clock) {
        List<SessionEvent> events = new ArrayList<>();
        if (!hasEnded()) {
            Instant now = clock.instant();
            streams.stream()
                    .filter(StreamSession::isOpen)
                    .forEach(open -> events.add(new StreamCancelled(id(), now, open.id)));
            events.add(new SessionEnded(id(), now, state(clock) == State.EXPIRED));
        }
        return List.copyOf(events);
    }

    /** Throws {@link SessionException} if the session has ended or expired. */
    public void requireLive(Clock clock) {
        if (state == State.ENDED) {
            throw new SessionException(Reason.SESSION_ENDED, "the session has been ended");
        } else if (state(clock) == State.EXPIRED) {
            throw new SessionException(Reason.SESSION_EXPIRED, "the session expired at " + creation.expiresAt());
        }
    }

    /** The stream, if it may be read. Otherwise throws {@link SessionException}. */
    public Stream readable(StreamId stream, Clock clock) {
        requireLive(clock);
        Stream found = known(stream);
        if (found.state == StreamState.CANCELLED) {
            throw new SessionException(Reason.STREAM_CANCELLED, "the stream has been cancelled");
        }
        return found;
    }

    /** The session's id. */
    public SessionId id() {
        return creation.sessionId();
    }

    /** What the session was created with. */
    public SessionCreated creation() {
        return creation;
    }

    /** How many events this state is the fold of. */
    public long version() {
        return version;
    }

    /** The state now. A session is expired from the moment that its time is up, whether or not that is an event yet. */
    public State state(Clock clock) {
        return hasEnded() || clock.instant().isBefore(creation.expiresAt()) ? state : State.EXPIRED;
    }

    /** The state by the events alone. */
    @Internal
    public State recordedState() {
        return state;
    }

    /** Whether the last event has happened. */
    public boolean hasEnded() {
        return state == State.ENDED || state == State.EXPIRED;
    }

    /** All open streams and the last hundred others, oldest first. */
    public List<Stream> streams() {
        return streams;
    }

    /** The totals. */
    public Statistics statistics() {
        return statistics;
    }

    private List<Stream> finish(StreamId stream, StreamState end) {
        List<Stream> changed = new ArrayList<>(streams);
        changed.replaceAll(
                s -> s.id.equals(stream) ? new Stream(s.id, s.number, end, s.startedAt, s.documentBytes) : s);
        List<Stream> finished =
                changed.stream().filter(s -> !isOpen(s) && !s.id.equals(stream)).toList();
        if (finished.size() >= FINISHED_STREAMS_KEPT) {
            changed.remove(finished.get(0));
        }
        return changed;
    }

    private Stream known(StreamId stream) {
        return find(stream)
                .orElseThrow(
                        () -> new SessionException(Reason.STREAM_NOT_FOUND, "the session has no stream " + stream));
    }

    private Optional<Stream> find(StreamId stream) {
        return streams.stream().filter(candidate -> candidate.id.equals(stream)).findFirst();
    }

    private static boolean isOpen(Stream stream) {
        return stream.state == StreamState.OPEN;
    }
}
