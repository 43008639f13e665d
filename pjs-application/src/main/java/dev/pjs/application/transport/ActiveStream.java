package dev.pjs.application.transport;

import dev.pjs.application.request.Problem;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.frame.Frame;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One stream within a delivery, with the frame that it would send next. */
final class ActiveStream {
    private static final Set<String> ARRANGED_ENDS =
            Set.of("cancelled", "stream_cancelled", "session_ended", "session_expired");

    private static final Set<String> FAULTS_OF_A_WATCH = Set.of("internal", "answer_too_large");

    final @Nullable String name;
    String id = "";

    /** Replaces each frame's closing brace, to add the {@code stream} field if the stream has a name. */
    final String tail;

    boolean paused;

    /** Whether the stream ends with the frame that is ready. */
    boolean ending;

    /** How many frames of other streams have gone ahead while this one had a frame ready. */
    int timesSkipped;

    private @Nullable FrameSource source;
    private @Nullable Frame head;
    private int nextSeq;
    private boolean watching;

    ActiveStream(@Nullable String name, FrameSource source) {
        this.name = name;
        this.source = source;
        this.tail = name == null ? "}" : ",\"stream\":" + new JsonString(name) + '}';
    }

    /** The code and message of a stream's last frame, if it is an error other than an end that a client arranged. */
    Optional<String> failureOf(Frame last) {
        if (last.type() != Frame.Type.ERROR) {
            return Optional.empty();
        }
        String code = textOf(last, "code");
        // Every watch ends with an error frame (U10), which as a rule only tells its client to come back or to stop.
        boolean arranged = ARRANGED_ENDS.contains(code) || (watching && !FAULTS_OF_A_WATCH.contains(code));
        return arranged ? Optional.empty() : Optional.of(code + ": " + textOf(last, "message"));
    }

    private static String textOf(Frame frame, String field) {
        return frame.field(field).orElse(null) instanceof JsonString text ? text.value() : "";
    }

    /** Connects the source. If that fails, the stream is one {@code error} frame. */
    void start(Runnable wake) {
        FrameSource starting = Objects.requireNonNull(source);
        try {
            id = starting.id().orElse("");
            starting.onReady(wake);
        } catch (RuntimeException | Error failure) {
            fail(Problem.of(failure));
        }
    }

    /** The frame that is ready, if any. */
    @Nullable
    Frame peek() {
        if (head == null && source != null && !paused) {
            try {
                head = source.poll();
                if (head != null) {
                    ending = source.isLast(head);
                    id = watching || head.type() == Frame.Type.SKELETON
                            ? source.id().orElse("")
                            : id;
                }
            } catch (RuntimeException | Error failure) {
                fail(Problem.of(failure));
            }
        }
        return paused ? null : head;
    }

    /** Notes that the frame which was ready has been sent. */
    void advance(Frame sent) {
        head = null;
        // A stream that goes on after its complete is a watch, in which each load or update counts from 0.
        watching |= sent.isLast() && !ending;
        nextSeq = sent.isLast() ? 0 : sent.seq() + 1;
        timesSkipped = 0;
    }

    /** Replaces the rest of the stream with an {@code error} frame. */
    void fail(Problem problem) {
        head = problem.toFrame(head == null ? nextSeq : head.seq());
        ending = true;
        paused = false;
        close();
    }

    void close() {
        FrameSource closing = source;
        source = null;
        try {
            if (closing != null) {
                closing.close();
            }
        } catch (RuntimeException failure) {
            LoggerFactory.getLogger(ActiveStream.class).warn("A stream failed to close", failure);
        }
    }
}
