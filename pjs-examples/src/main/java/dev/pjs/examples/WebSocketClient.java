package dev.pjs.examples;

import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.client.PjsRequest;
import java.math.BigDecimal;
import java.net.URI;
import java.util.List;
import java.util.function.Consumer;

/** Loads the sample shop over a WebSocket. */
public final class WebSocketClient {
    record Product(String name, BigDecimal price) {}

    record Shop(List<Product> products) {}

    private WebSocketClient() {}

    /** Shows the first product as soon as it is there, and then how many there are. */
    public static void browse(String hostAndPort, Consumer<String> show) {
        PjsRequest request = PjsRequest.builder(URI.create("ws://" + hostAndPort + "/pjs/ws"))
                .document("shop.json")
                .rule("$.products[0]=critical")
                .build();
        try (LiveDocument page = PjsClient.of().load(request)) {
            Product first = page.when("/products/0", Product.class).join();
            show.accept(first.name() + " for " + first.price());
            show.accept(page.when("", Shop.class).join().products().size() + " products");
        }
    }
}
