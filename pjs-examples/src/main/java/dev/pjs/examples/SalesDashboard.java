package dev.pjs.examples;

import static dev.pjs.priority.JsonPriority.CRITICAL;
import static dev.pjs.priority.JsonPriority.HIGH;
import static dev.pjs.priority.JsonPriority.LOW;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.priority.JsonPriority;
import dev.pjs.transport.netty.Routes;
import dev.pjs.transport.netty.server.PjsServer;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Supplier;

/** An annotated dashboard, of which one part takes a slow query. */
public final class SalesDashboard {
    /** Where the figures come from. */
    public interface Sales {
        BigDecimal revenue(String store);

        List<Order> latestOrders(String store);

        /** Takes seconds. */
        List<BigDecimal> forecast(String store);
    }

    /** One row of the table. */
    public record Order(String product, BigDecimal total) {}

    record Dashboard(
            @JsonPriority(CRITICAL) BigDecimal revenue,
            @JsonPriority(LOW) Supplier<List<BigDecimal>> forecast,
            @JsonPriority(HIGH) List<Order> orders) {}

    private SalesDashboard() {}

    static Dashboard of(Sales sales, String store) {
        return new Dashboard(sales.revenue(store), () -> sales.forecast(store), sales.latestOrders(store));
    }

    /** Writes a store's dashboard as NDJSON frames. */
    public static void write(Sales sales, String store, ObjectMapper mapper, OutputStream out) throws IOException {
        PjsMapper pjs = PjsMapper.of(mapper); // make one, and share it
        pjs.writeTo(SalesDashboard.of(sales, store), out);
    }

    /** Serves the dashboard of each store. */
    public static PjsServer serve(Sales sales, ObjectMapper mapper, Settings settings) throws IOException {
        Routes routes = Routes.of(PjsMapper.of(mapper))
                .get("/stores/{store}/dashboard", call -> SalesDashboard.of(sales, call.variable("store")));
        return PjsServer.start(settings, routes);
    }
}
