package dev.pjs.bench.link;

import static dev.pjs.bench.link.FirstScreenScenario.JACKSON;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.document.Limits;
import dev.pjs.frame.Frame;
import dev.pjs.frame.FrameReader;
import dev.pjs.frame.Reassembler;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** The ways of reading a response that are compared. Each ends with the same Jackson tree. */
enum ResponseReader {
    /** Parses when the last byte is there, as {@code response.json()} does. */
    PLAIN("Plain JSON", "application/json") {
        @Override
        Result read(InputStream body, FirstScreenScenario scenario) throws IOException {
            JsonNode tree = JACKSON.readTree(body.readAllBytes());
            long whole = System.nanoTime();
            return new Result(tree, whole, () -> whole);
        }
    },

    /** Parses as bytes arrive. It is credited with the first screen as soon as it is handed the last byte of it. */
    STREAMING("Streaming parser", "application/json") {
        @Override
        Result read(InputStream body, FirstScreenScenario scenario) throws IOException {
            TimestampingInputStream watched = new TimestampingInputStream(body, scenario.firstScreenEnd());
            JsonNode tree = JACKSON.readTree(watched);
            return new Result(tree, System.nanoTime(), () -> watched.reachedAt);
        }
    },

    /** Has the first screen when it has applied the frame that makes the last value of it final. */
    PJS("PJS", "application/pjs+ndjson") {
        @Override
        Result read(InputStream body, FirstScreenScenario scenario) throws IOException {
            FrameReader lines = new FrameReader(body, Limits.DEFAULT);
            Reassembler receiver = new Reassembler();
            List<Frame> frames = new ArrayList<>();
            List<Long> appliedAt = new ArrayList<>();
            for (Frame frame = lines.read(); frame != null; frame = lines.read()) {
                receiver.accept(frame);
                appliedAt.add(System.nanoTime());
                frames.add(frame);
            }
            JsonNode tree = JACKSON.readTree(receiver.document().root().toByteArray());
            return new Result(tree, System.nanoTime(), () -> appliedAt.get(scenario.frameOfFirstScreen(frames)));
        }
    };

    /** Times are those of {@link System#nanoTime}. */
    record Result(JsonNode tree, long wholeAt, LazyTimestamp firstScreenAt) {}

    /** A timestamp that is computed after the loads, so that computing it does not disturb them. */
    interface LazyTimestamp {
        long find() throws IOException;
    }

    final String label;
    final String mediaType;

    ResponseReader(String label, String mediaType) {
        this.label = label;
        this.mediaType = mediaType;
    }

    abstract Result read(InputStream body, FirstScreenScenario scenario) throws IOException;

    /** Records the time at which a given number of bytes has been read. */
    private static final class TimestampingInputStream extends FilterInputStream {
        private long left;
        long reachedAt;

        TimestampingInputStream(InputStream in, long bytes) {
            super(in);
            left = bytes;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            if (left > 0) {
                left -= Math.max(0, count);
                reachedAt = System.nanoTime();
            }
            return count;
        }
    }
}
