package outside;

import com.sun.net.httpserver.HttpServer;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.jackson3.PjsMapper;
import java.net.InetSocketAddress;
import java.net.URI;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

public class Main {
    public record Page(String pageTitle) {}

    public static void main(String[] arguments) throws Exception {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "application/jsonl");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("{\"page_title\":\"Sales\"}\n".getBytes());
            exchange.close();
        });
        server.start();
        URI url = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");

        PjsClient client = PjsClient.builder()
                .binding(PjsMapper.of(JsonMapper.builder()
                        .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                        .build()))
                .build();
        try (LiveDocument page = client.load(url)) {
            System.out.println(page.whenAs("", Page.class).join());
            System.out.println(client.records(url, Page.class).toList());
        } finally {
            server.stop(0);
        }

        try {
            System.out.println(Class.forName("com.fasterxml.jackson.core.JsonFactory"));
        } catch (ClassNotFoundException absent) {
            System.out.println("no Jackson 2");
        }
    }
}
