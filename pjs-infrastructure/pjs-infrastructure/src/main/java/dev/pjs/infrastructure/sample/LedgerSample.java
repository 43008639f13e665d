package dev.pjs.infrastructure.sample;

import static dev.pjs.infrastructure.sample.SampleData.rows;
import static dev.pjs.infrastructure.sample.SampleData.secondsAgo;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** One long list, to show rows being fetched from the middle of a running load. */
final class LedgerSample {
    private static final int SALES = 20_000;

    private LedgerSample() {}

    static byte[] generate() {
        SampleData data = new SampleData(5);
        ObjectNode ledger = SampleData.object().put("title", "Sales ledger");
        rows(
                ledger.putArray("sales"),
                SALES,
                (sale, i) -> sale.put("id", "sale-" + (i + 1))
                        .put("at", secondsAgo((SALES - i) * 390L - data.between(0, 380)))
                        .put("customer", "cus-" + data.token())
                        .put("product", data.product())
                        .put("note", data.sentence(6, 14))
                        .put("total", data.cents(1900, 64_000)));
        return SampleData.bytes(ledger);
    }
}
