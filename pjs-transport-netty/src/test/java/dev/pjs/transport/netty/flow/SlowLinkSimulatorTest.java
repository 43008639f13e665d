package dev.pjs.transport.netty.flow;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.request.Query;
import dev.pjs.application.settings.Settings;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.embedded.EmbeddedChannel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The demo's throttle, on a clock that the test advances. */
class SlowLinkSimulatorTest {
    @ParameterizedTest
    @CsvSource({"400, 400", "1600, 150", "9000, 60", "50000, 10"})
    void sendsNothingDuringTheLatencyAndThenKeepsToTheRate(int kbps, int latencyMillis) {
        int bytesPerMilli = kbps / 8;
        int total = 1000 * bytesPerMilli;
        // The simulator may be ahead by one write: a packet, or 5 ms of data if that is more.
        int maxAhead = Math.max(1460, 5 * bytesPerMilli);
        EmbeddedChannel channel = new EmbeddedChannel(new SlowLinkSimulator());
        channel.freezeTime();
        Query query = Query.parse("link_kbps=" + kbps + "&link_latency_ms=" + latencyMillis);
        SlowLinkSimulator.configure(channel, query, Settings.DEFAULTS);

        ChannelFuture written = channel.writeAndFlush(Unpooled.wrappedBuffer(new byte[total]));

        assertThat(bytesSentInNext(latencyMillis - 1, channel)).isZero();
        int sent = 0;
        for (int millis = 0; millis <= 1000; millis++) {
            sent += bytesSentInNext(1, channel);
            int due = millis * bytesPerMilli;
            assertThat(sent).as("bytes after %d ms", millis).isBetween(due, due + maxAhead);
            assertThat(written.isSuccess()).isEqualTo(sent == total);
        }
        assertThat(channel.finish()).isFalse();
    }

    private static int bytesSentInNext(int millis, EmbeddedChannel channel) {
        channel.advanceTimeBy(millis, MILLISECONDS);
        channel.runPendingTasks();
        int bytes = 0;
        for (ByteBuf chunk = channel.readOutbound(); chunk != null; chunk = channel.readOutbound()) {
            bytes += chunk.readableBytes();
            chunk.release();
        }
        return bytes;
    }
}
