package dev.pjs.infrastructure.memory;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.session.PostStream;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.StoreContract;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryStoresTest extends StoreContract {
    private final Settings settings = Settings.DEFAULTS.with(Setting.DOCUMENT_MEMORY, "350KB");
    private final MemoryDocumentCache cache = new MemoryDocumentCache(settings);
    private final MemoryPostedStore posted = new MemoryPostedStore(settings, clock, cache);

    @Override
    protected List<Node> nodes(boolean threeSessions) {
        Node only = node(settings.with(Setting.SESSION_MEMORY, threeSessions ? "3KB" : "3MB"), new MemoryModule());
        return List.of(only, only);
    }

    private static Document hundredKilobytes() {
        return Document.of('"' + "x".repeat(100_000) + '"');
    }

    private StreamId post() {
        StreamId id = StreamId.random();
        posted.put(
                id,
                new PostStream(SessionId.random(), HUNDRED_KILOBYTES, StreamOptions.NONE),
                clock.instant().plus(HOUR));
        return id;
    }

    @Test
    void aStreamsPlanLeavesTheCacheWithIt() {
        StreamId id = post();
        cache.plan(id, () -> HUNDRED_KILOBYTES, StreamOptions.NONE.planKey(), StreamOptions.NONE::plan);
        assertThat(cache.bytes()).isGreaterThan(100_000);

        posted.remove(id);

        assertThat(cache.bytes()).isZero();
    }

    @Test
    void theCacheKeepsToWhatPostedStreamsLeave() {
        for (int version = 0; version < 10; version++) {
            cache.document(version, MemoryStoresTest::hundredKilobytes);
        }
        assertThat(cache.bytes()).isBetween(300_000L, 350_000L);

        post();
        post();

        assertThat(cache.bytes()).isBetween(100_000L, 150_000L);
    }

    @Test
    void readersThatMissTogetherShareOnePlanAndOneDocument() {
        AtomicInteger reads = new AtomicInteger();
        List<Plan> plans = IntStream.range(0, 32)
                .parallel()
                .mapToObj(reader -> cache.plan(
                        "v1",
                        () -> Document.of("[" + reads.incrementAndGet() + "]"),
                        reader % 2,
                        StreamOptions.NONE::plan))
                .distinct()
                .toList();

        assertThat(plans).hasSize(2);
        assertThat(reads).hasValue(1);
    }
}
