package dev.pjs.transport.netty.cache;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.auto;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.resource.Pressure;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Framing;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import dev.pjs.transport.netty.NoLeaks;
import dev.pjs.transport.netty.compression.CompressorPool;
import dev.pjs.transport.netty.compression.ContentCoding;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoLeaks.class)
class ResponseCacheTest {
    private static final String DOCUMENT =
            "{\"rows\":" + array(12_000, i -> "{\"n\":" + i + ",\"s\":\"row " + i % 7 + "\"}") + ",\"total\":7}";

    @Test
    void theFirstScreenDecodesFromTheFirstSegmentAlone() throws Exception {
        Plan plan = auto(DOCUMENT, "$=low", "$.total=critical");
        CachedBody body = new CachedBody();
        Queue<Runnable> later = new ArrayDeque<>();

        new CachedBodyWriter(
                        CacheableContent.of("", plan, Framing.NDJSON),
                        ContentCoding.GZIP,
                        new CompressorPool(Settings.DEFAULTS, Pressure.NONE)
                                .open(ContentCoding.GZIP, DOCUMENT.length()),
                        body,
                        later::add,
                        () -> {})
                .run();

        Inflater inflater = new Inflater(true);
        inflater.setInput(body.segment(0, () -> {}).bytes().nioBuffer().position(10));
        byte[] decoded = new byte[DOCUMENT.length()];
        assertThat(new String(decoded, 0, inflater.inflate(decoded), UTF_8))
                .hasLineCount(2)
                .contains("\"total\":7")
                .endsWith("}\n");
        assertThat(body.segment(1, () -> {})).isNull();
        assertThat(later).hasSize(1);
        body.release();
    }

    @Test
    void entriesStayWithinTheBudgetAndOneThatIsReadIsNeverDropped() throws Exception {
        Document document = Document.of(DOCUMENT);
        AtomicLong limit = new AtomicLong(document.size() * 5L / 2);
        AtomicLong used = new AtomicLong();
        Queue<Runnable> onShrink = new ArrayDeque<>();
        DocumentCache.SharedBudget sharedBudget = new DocumentCache.SharedBudget() {
            @Override
            public long limit() {
                return limit.get();
            }

            @Override
            public void use(long bytes) {
                used.set(bytes);
            }

            @Override
            public void onShrink(Runnable callback) {
                onShrink.add(callback);
            }
        };
        ResponseCache cache = new ResponseCache(new CompressorPool(Settings.DEFAULTS, Pressure.NONE), sharedBudget);
        CachedBodyReader a = cache.open(CacheableContent.of("a", document), ContentCoding.IDENTITY);
        CachedBodyReader b = cache.open(CacheableContent.of("b", document), ContentCoding.IDENTITY);
        assertThat(cache.open(CacheableContent.of("c", document), ContentCoding.IDENTITY))
                .isNull();

        b.close();
        CachedBodyReader c = null;
        while (c == null) { // until b's writer has finished too
            c = cache.open(CacheableContent.of("c", document), ContentCoding.IDENTITY);
        }
        assertThat(used.get()).isBetween(2L * document.size(), limit.get());

        c.close();
        limit.set(0);
        onShrink.element().run();
        assertThat(used.get()).isGreaterThan(document.size());
        a.close();
        while (used.get() > 0) {
            Thread.sleep(1);
        }
    }
}
