package dev.pjs.infrastructure.sample;

import static dev.pjs.infrastructure.sample.SampleData.rows;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pjs.application.document.DocumentStore;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.priority.Rule;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Prices, of which a few change every second. The content is a function of the time, so nothing runs between reads, and
 * every node has the same versions.
 *
 * @param second the epoch second of this version
 */
record TickerSample(long second) implements DocumentStore.Version {
    private static final int PRODUCTS = 1000;

    /** The first products change every few seconds, so that a screen of them moves. */
    private static final int BUSY_PRODUCTS = 12;

    private static final int QUIET_SECONDS = 200;

    byte[] generate() {
        SampleData data = new SampleData(6);
        ObjectNode ticker = SampleData.object()
                .put("title", "Price ticker")
                .put("updatedAt", Instant.ofEpochSecond(second).toString());
        rows(
                ticker.putArray("prices"),
                PRODUCTS,
                (row, i) -> row.put("sku", "sku-" + data.token())
                        .put("product", data.product())
                        .put("category", data.pick(SampleData.CATEGORIES))
                        .put("price", BigDecimal.valueOf(data.between(1900, 64_000) + swing(i), 2)));
        return SampleData.bytes(ticker);
    }

    /** The cents by which a product is off its list price now. */
    private int swing(int product) {
        int secondsPerChange = product < BUSY_PRODUCTS ? 2 + product % 4 : QUIET_SECONDS;
        long changes = (second + product) / secondsPerChange;
        return new SplittableRandom(changes * PRODUCTS + product).nextInt(-300, 300);
    }

    @Override
    public Document read(Limits limits) {
        return Document.of(generate(), limits);
    }

    @Override
    public List<Rule> rules() {
        return Rule.parseLines("$.prices[0:" + BUSY_PRODUCTS + "]=high");
    }
}
