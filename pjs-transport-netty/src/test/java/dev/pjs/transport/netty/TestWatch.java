package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;

/** A client of one NDJSON or event stream, which applies each load and update that it reads. */
final class TestWatch implements AutoCloseable {
    final Reassembler receiver = new Reassembler();
    final List<String> eventIds = new ArrayList<>();
    private final BufferedReader lines;

    TestWatch(TestServer server, String target, String... headers) throws IOException, InterruptedException {
        lines = new BufferedReader(new InputStreamReader(server.open(target, headers), UTF_8));
    }

    /** The next frame, which is not applied; null at the end of the response. */
    Frame read() throws IOException {
        for (String line; (line = lines.readLine()) != null; ) {
            if (line.startsWith("id: ")) {
                eventIds.add(line.substring(4));
            } else if (line.startsWith("{") || line.startsWith("data: ")) {
                return Frame.parse(line.substring(line.indexOf('{')));
            }
        }
        return null;
    }

    /** Applies the frames up to the next {@code complete}, and returns the type of the first. */
    Frame.Type next() throws IOException {
        Frame.Type first = null;
        for (Frame frame = null; frame == null || !frame.isLast(); ) {
            frame = read();
            assertThat(frame).isNotNull();
            first = first == null ? frame.type() : first;
            receiver.accept(frame);
        }
        return first;
    }

    String document() {
        return receiver.document().toString();
    }

    String version() {
        return receiver.version().orElseThrow();
    }

    void assertEndsWith(String code) throws IOException {
        assertThat(read()).asString().contains("\"type\":\"error\"", "\"code\":\"" + code + '"');
        assertThat(read()).isNull();
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
