package dev.pjs.infrastructure.sample;

import static dev.pjs.infrastructure.sample.SampleData.rows;
import static dev.pjs.infrastructure.sample.SampleData.secondsAgo;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;

/** An analytics dashboard of 5 MB. As in many real answers, the totals come after the rows that they add up. */
final class DashboardSample {
    private static final List<String> CHANNELS = List.of("Search", "Direct", "Email", "Social", "Referral", "Ads");
    private static final List<String> COUNTRIES = List.of("US", "DE", "GB", "FR", "JP", "BR", "IN", "CA", "AU", "SE");
    private static final List<String> STATES = List.of("paid", "shipped", "delivered", "pending", "refunded");
    private static final List<String> ACTIONS = List.of("page_view", "scroll", "search", "add_to_cart", "checkout");
    private static final int DAYS = 90;

    private DashboardSample() {}

    static byte[] generate() {
        SampleData data = new SampleData(1);
        ObjectNode page = SampleData.object().put("id", "dashboard-2026-q1").put("title", "Store analytics");
        page.putObject("period")
                .put("from", "2026-01-01")
                .put("to", "2026-03-31")
                .put("currency", "USD");
        rows(
                page.putArray("orders"),
                14_000,
                (order, i) -> order.put("id", "ord-" + (914_000 - i))
                        .put("placedAt", secondsAgo(i * 555L + data.between(0, 500)))
                        .put("customer", "cus-" + data.token())
                        .put("country", data.pick(COUNTRIES))
                        .put("channel", data.pick(CHANNELS))
                        .put("product", data.product())
                        .put("items", data.between(1, 6))
                        .put("total", data.cents(1900, 64_000))
                        .put("status", data.pick(STATES)));
        rows(
                page.putArray("topPages"),
                1500,
                (row, i) -> row.put("path", "/products/" + slug(data.product()) + '-' + (i + 1))
                        .put("views", 480_000 / (i + 4) + data.between(0, 40))
                        .put("bounceRate", data.cents(18, 62))
                        .put("seconds", data.between(20, 240)));
        ArrayNode latency = page.putArray("responseTimesMs");
        for (int i = 0; i < 40_000; i++) {
            latency.add(data.cents(800, 24_000));
        }
        rows(
                page.putArray("eventLog"),
                19_400,
                (event, i) -> event.put("at", secondsAgo(i * 3L))
                        .put("visit", data.token())
                        .put("action", data.pick(ACTIONS))
                        .put("path", "/products/" + slug(data.product()))
                        .put("ms", data.between(8, 900)));
        addSummary(page, data);
        return SampleData.bytes(page);
    }

    private static void addSummary(ObjectNode page, SampleData data) {
        ArrayNode daily = page.putArray("daily");
        rows(daily, DAYS, (day, i) -> {
            int visitors = 4200 + 22 * i + (i % 7 == 2 || i % 7 == 3 ? 900 : 0) + data.between(0, 600);
            int orders = visitors / data.between(34, 40);
            day.put("date", LocalDate.of(2026, 1, 1).plusDays(i).toString())
                    .put("visitors", visitors)
                    .put("orders", orders)
                    .put("revenue", orders * data.between(310, 350));
        });
        long visitors = sum(daily, "visitors");
        long orders = sum(daily, "orders");
        long revenue = sum(daily, "revenue");
        int[] shares = {34, 24, 16, 12, 8, 6};
        rows(
                page.putArray("channels"),
                shares.length,
                (channel, i) -> channel.put("name", CHANNELS.get(i))
                        .put("visitors", visitors * shares[i] / 100)
                        .put("revenue", revenue * shares[i] / 100));
        ArrayNode kpis = page.putArray("kpis");
        kpi(kpis, "Revenue", "USD", 12.4).put("value", revenue);
        kpi(kpis, "Orders", "", 8.1).put("value", orders);
        kpi(kpis, "Visitors", "", 15.9).put("value", visitors);
        kpi(kpis, "Conversion", "%", -0.6).put("value", Math.round(10_000.0 * orders / visitors) / 100.0);
    }

    private static ObjectNode kpi(ArrayNode kpis, String label, String unit, double changePercent) {
        return kpis.addObject().put("label", label).put("unit", unit).put("changePercent", changePercent);
    }

    private static long sum(ArrayNode rows, String column) {
        return rows.valueStream().mapToLong(row -> row.path(column).asLong()).sum();
    }

    private static String slug(String name) {
        return name.toLowerCase(Locale.ROOT).replace(' ', '-');
    }
}
