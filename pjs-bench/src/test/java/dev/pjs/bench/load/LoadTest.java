package dev.pjs.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpResponseDecoder;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A small version of each scenario, which throws if any answer is wrong. */
class LoadTest {
    @ParameterizedTest
    @CsvSource({"PLAIN, 0", "GZIP, 20", "RESUMED, 20"})
    void everySlowReaderGetsEveryByte(SlowReaders.Kind kind, int compressed) throws Exception {
        assertThat(new SlowReaders(kind).run(true))
                .containsPattern("every byte +\\| +20 \\|")
                .containsPattern("with gzip +\\| +" + compressed + " \\|");
    }

    @Test
    void everyUploadGetsItsStreamOrA503() throws Exception {
        assertThat(new Uploads().run(true)).containsPattern("their stream +\\| +[1-9]");
    }

    @ParameterizedTest
    @CsvSource({
        "200 OK, 3, abc, EVERY_BYTE",
        "503 Busy|Retry-After: 1, 1, x, ASKED_TO_RETRY",
        "200 OK, 3, abd, failed",
        "200 OK, 2, ab, failed",
        "200 OK, 3, ab, failed",
        "200 OK, 4, abcd, failed",
        "503 Busy, 1, x, failed",
        "500 Broken, 3, abc, failed"
    })
    void aClientNoticesEveryKindOfWrongAnswer(String head, int length, String body, String outcome) {
        VerifyingClient client = new VerifyingClient(
                VerifyingClient.request("/", "identity", ByteBuffer.allocate(0)), UTF_8.encode("abc"));
        EmbeddedChannel channel = new EmbeddedChannel(new HttpResponseDecoder(), client);
        String answer = "HTTP/1.1 " + head + "|Content-Length: " + length + "||" + body;

        channel.writeInbound(Unpooled.copiedBuffer(answer.replace("|", "\r\n"), UTF_8));
        channel.finishAndReleaseAll();

        assertThat(client.outcome.handle((result, failure) -> failure == null ? result.name() : "failed"))
                .isCompletedWithValue(outcome);
    }
}
