package dev.pjs.infrastructure.sample;

import static dev.pjs.priority.JsonPriority.CRITICAL;
import static dev.pjs.priority.JsonPriority.HIGH;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.frame.Draft;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.priority.JsonPriority;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A small report that is slow to make: a forecast that takes seconds, a list that grows, and text that is being written. */
final class LiveSample {
    private static final int FORECAST_MILLIS = 2500;
    private static final int ITEM_MILLIS = 30;
    private static final String SUMMARY =
            "Revenue is ahead of the same day last week, led by lamps and shelves. Orders rose "
                    + "through the morning and have held steady since noon. Conversion is slightly down, because a campaign "
                    + "brought many visitors who only looked. Stock covers all open orders, and none is waiting for payment.";

    record Kpi(String label, String unit, double changePercent, Number value) {}

    record Hour(int hour, int revenue) {}

    record Order(String product, String category, int items, BigDecimal total) {}

    /** Generic, so that it can hold either late values or, to measure its size, their results. */
    record Report<F, V, S>(
            @JsonPriority(CRITICAL) String title,
            @JsonPriority(CRITICAL) List<Kpi> kpis,
            @JsonPriority(HIGH) List<Hour> hourly,
            @JsonPriority(HIGH) List<Order> orders,
            F forecast,
            V visits,
            @JsonFormat(shape = JsonFormat.Shape.STRING) S summary) {}

    private static final PjsMapper MAPPER = PjsMapper.of(new ObjectMapper());
    private static final SampleData DATA = new SampleData(4);
    private static final List<Hour> HOURLY =
            make(24, i -> new Hour(i, 4200 - 24 * (i - 14) * (i - 14) / 2 + DATA.between(0, 700)));
    private static final List<Order> ORDERS = make(
            12,
            i -> new Order(
                    DATA.product(), DATA.pick(SampleData.CATEGORIES), DATA.between(1, 6), DATA.cents(1900, 64_000)));
    private static final List<Integer> FORECAST = make(30, i -> 90_000 + 400 * i + DATA.between(0, 9000));
    private static final List<String> VISITS = make(60, i -> DATA.token());

    private LiveSample() {}

    /** With an outage, the forecast fails instead of arriving. */
    static Draft draft(boolean outage) {
        CompletableFuture<List<Integer>> forecast = new CompletableFuture<>();
        after(FORECAST_MILLIS).execute(() -> {
            if (outage) {
                forecast.completeExceptionally(new IllegalStateException("the forecast of this sample always fails"));
            } else {
                forecast.complete(FORECAST);
            }
        });
        return MAPPER.draft(report(forecast, paced(VISITS), paced(List.of(SUMMARY.split("(?= )", -1)))));
    }

    /** The bytes of the finished document. */
    static int size() {
        return MAPPER.plan(report(FORECAST, VISITS, SUMMARY)).document().size();
    }

    private static <F, V, S> Report<F, V, S> report(F forecast, V visits, S summary) {
        List<Kpi> kpis = List.of(
                new Kpi(
                        "Revenue",
                        "USD",
                        6.2,
                        HOURLY.stream().mapToInt(Hour::revenue).sum()),
                new Kpi("Orders", "", 4.8, 271),
                new Kpi("Visitors", "", 11.3, 9840),
                new Kpi("Conversion", "%", -0.2, 2.75));
        return new Report<>("Today so far", kpis, HOURLY, ORDERS, forecast, visits, summary);
    }

    /** All the items fit in the publisher's buffer, so a slow reader blocks no thread. */
    private static <T> Flow.Publisher<T> paced(List<T> items) {
        return reader -> {
            SubmissionPublisher<T> publisher = new SubmissionPublisher<>(Runnable::run, items.size());
            publisher.subscribe(reader);
            publishNext(publisher, items.iterator());
        };
    }

    private static <T> void publishNext(SubmissionPublisher<T> publisher, Iterator<T> items) {
        after(ITEM_MILLIS).execute(() -> {
            if (items.hasNext() && publisher.hasSubscribers()) {
                publisher.submit(items.next());
                publishNext(publisher, items);
            } else {
                publisher.close();
            }
        });
    }

    private static Executor after(int millis) {
        return CompletableFuture.delayedExecutor(millis, MILLISECONDS, Runnable::run);
    }

    private static <T> List<T> make(int count, IntFunction<T> item) {
        return IntStream.range(0, count).mapToObj(item).toList();
    }
}
