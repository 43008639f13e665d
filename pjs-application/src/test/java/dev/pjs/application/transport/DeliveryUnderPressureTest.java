package dev.pjs.application.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.Pjs;
import dev.pjs.application.resource.Degradation;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pressure changes when frames are flushed, and never which. */
class DeliveryUnderPressureTest implements Link, Pressure {
    private static final Document ROWS = Document.of("[" + "1234567,".repeat(200_000) + "0]");
    private static final Plan BULK = Pjs.of("$=low").plan(ROWS);

    private final BlockingQueue<Runnable> loop = new LinkedBlockingQueue<>();
    private final List<String> frames = new ArrayList<>();
    private final List<Integer> batches = new ArrayList<>();
    private Degradation level = Degradation.NORMAL;
    private Duration pause = Duration.ZERO;
    private int unflushed;
    private boolean ended;
    private long now;
    private final Delivery delivery = new Delivery(
            streams -> {}, this, Framing.MESSAGES, loop::add, Settings.DEFAULTS, DeliveryMetrics.NONE, this, () -> now);

    @ParameterizedTest
    @CsvSource({"NORMAL, 256", "REDUCED, 128", "MINIMAL, 64"})
    void batchesShrinkWithTheLevel(Degradation given, int kibibytes) {
        level = given;
        delivery.add(FrameSource.of(BULK));
        runReady();

        assertThat(Collections.max(batches) >> 10).isBetween(kibibytes, kibibytes + 17);
        assertThat(frames).isEqualTo(texts(BULK));
    }

    @Test
    void throttledBulkRestsWithoutHoldingTheThreadOrAnUrgentStream() throws InterruptedException {
        pause = Duration.ofMillis(1);
        delivery.add(FrameSource.of(BULK));
        runReady();
        assertThat(frames).as("the skeleton and one batch").hasSizeBetween(2, 4);

        delivery.add("urgent", FrameSource.of(Pjs.of("$=high").plan(ROWS)));
        runReady();
        assertThat(frames).anyMatch(frame -> frame.contains("\"urgent\"") && frame.contains("\"complete\""));

        delivery.finish();
        while (!ended) {
            loop.take().run(); // the delivery wakes itself
            now += pause.toNanos() / 2;
        }
        assertThat(frames).filteredOn(frame -> !frame.contains("\"urgent\"")).isEqualTo(texts(BULK));
    }

    private void runReady() {
        for (Runnable task = loop.poll(); task != null; task = loop.poll()) {
            task.run();
        }
    }

    private static List<String> texts(Plan plan) {
        List<String> texts = new ArrayList<>();
        plan.forEach(frame -> texts.add(frame.toString()));
        return texts;
    }

    @Override
    public Degradation level() {
        return level;
    }

    @Override
    public Duration bulkPause() {
        return pause;
    }

    @Override
    public boolean isWritable() {
        return true;
    }

    @Override
    public void write(byte[] bytes, int length) {
        frames.add(new String(bytes, 0, length, UTF_8));
        unflushed += length;
    }

    @Override
    public void flush() {
        batches.add(unflushed);
        unflushed = 0;
    }

    @Override
    public void end() {
        ended = true;
    }
}
