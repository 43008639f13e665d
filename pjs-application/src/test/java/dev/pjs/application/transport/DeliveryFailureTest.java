package dev.pjs.application.transport;

import static dev.pjs.testing.Streams.flat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.pjs.application.settings.Settings;
import dev.pjs.frame.Frame;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever throws, a delivery ends, and its reader can tell that it failed. */
class DeliveryFailureTest {
    private static String written(Feed feed) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Delivery.writeTo(out, feed, Framing.NDJSON, Settings.DEFAULTS);
        return out.toString(UTF_8);
    }

    @ParameterizedTest
    @ValueSource(strings = {"id", "onReady", "poll"})
    void aSourceThatThrowsIsClosedAndBecomesAnErrorFrame(String method) throws IOException {
        AtomicInteger closes = new AtomicInteger();
        FrameSource source = new FrameSource() {
            @Override
            public Optional<String> id() {
                failIn("id");
                return Optional.empty();
            }

            @Override
            public void onReady(Runnable wake) {
                failIn("onReady");
            }

            @Override
            public Frame poll() {
                throw new StackOverflowError();
            }

            @Override
            public void close() {
                closes.incrementAndGet();
            }

            private void failIn(String name) {
                if (name.equals(method)) {
                    throw new IllegalStateException("used twice");
                }
            }
        };

        assertThat(written(Feed.of(source))).hasLineCount(1).contains("\"code\":\"internal\"");
        assertThat(closes).hasValue(1);
    }

    @Test
    void aFeedThatCannotStartBecomesAnErrorFrame() throws IOException {
        assertThat(written(delivery -> {
                    throw new IllegalStateException("no streams");
                }))
                .hasLineCount(1)
                .contains("\"code\":\"internal\"");
    }

    @Test
    void anErrorInTheLinkEndsTheDelivery() {
        OutputStream failing = new OutputStream() {
            @Override
            public void write(int b) {
                throw new OutOfMemoryError("no buffer");
            }
        };

        assertThatIOException()
                .isThrownBy(() -> Delivery.writeTo(
                        failing, Feed.of(FrameSource.of(flat("[1]"))), Framing.NDJSON, Settings.DEFAULTS));
    }
}
