package dev.pjs.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.examples.SalesDashboard.Order;
import dev.pjs.examples.SalesDashboard.Sales;
import dev.pjs.frame.Status;
import dev.pjs.infrastructure.client.LiveDocument;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.testing.Streams;
import dev.pjs.transport.netty.server.PjsServer;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.InputStreamReader;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.catalina.startup.Tomcat;
import org.glassfish.jersey.servlet.ServletContainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** The annotated dashboard, from each of its hosts. The slow query ends when the test says so. */
class DashboardTest implements Sales {
    private static final String PATH = "/stores/north/dashboard";
    private static final String WHOLE =
            "{\"revenue\":19.90,\"forecast\":[1,10],\"orders\":[{\"product\":\"Lamp of north\",\"total\":19.90}]}";

    private final CompletableFuture<List<BigDecimal>> query = new CompletableFuture<>();
    private final CountDownLatch queryBegan = new CountDownLatch(1);
    private final CountDownLatch queryInterrupted = new CountDownLatch(1);

    @Override
    public BigDecimal revenue(String store) {
        return new BigDecimal("19.90");
    }

    @Override
    public List<Order> latestOrders(String store) {
        return List.of(new Order("Lamp of " + store, revenue(store)));
    }

    @Override
    public List<BigDecimal> forecast(String store) {
        queryBegan.countDown();
        try {
            return query.get();
        } catch (InterruptedException | ExecutionException stopped) {
            queryInterrupted.countDown();
            throw new IllegalStateException(stopped);
        }
    }

    private void endQuery() {
        query.complete(List.of(BigDecimal.ONE, BigDecimal.TEN));
    }

    private void assertOnlyTheForecastWaits(String server) {
        try (LiveDocument page = PjsClient.of().load(URI.create(server + PATH))) {
            assertThat(page.when("/revenue", BigDecimal.class).join()).isEqualTo("19.90");
            assertThat(page.when("/orders", Order[].class).join()).containsExactlyElementsOf(latestOrders("north"));
            assertThat(page.status("/forecast")).isEqualTo(Status.LOADING);

            endQuery();
            assertThat(page.done().join()).hasToString(WHOLE);
        }
    }

    @Test
    void toAStream() throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        endQuery();

        SalesDashboard.write(this, "north", new ObjectMapper(), out);

        assertThat(out.toString(UTF_8)).containsSubsequence("\"revenue\":19.90", "Lamp", "\"total\":19.90", "[1,10]");
        assertThat(Streams.receive(out.toString(UTF_8).lines().toList()).document())
                .hasToString(WHOLE);
    }

    @Test
    void fromAMountedRoute() throws Exception {
        try (PjsServer server = SalesDashboard.serve(this, new ObjectMapper(), Http.ANY_PORT)) {
            assertOnlyTheForecastWaits(server.uri().toString());
            assertThat(Http.get(server.uri() + PATH).body()).isEqualTo(WHOLE);
        }
    }

    @Test
    void fromSpringBoot() throws Exception {
        try (ConfigurableApplicationContext spring = new SpringApplicationBuilder(SpringShop.class)
                .initializers(context -> context.getBeanFactory().registerSingleton("sales", this))
                .properties("server.address=127.0.0.1", "server.port=0", "spring.main.banner-mode=off")
                .run()) {
            int port = spring.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
            assertAReaderThatLeavesInterruptsTheQuery(port);
            assertOnlyTheForecastWaits("http://127.0.0.1:" + port);
        }
    }

    private void assertAReaderThatLeavesInterruptsTheQuery(int port) throws Exception {
        try (Socket reader = new Socket(InetAddress.getLoopbackAddress(), port)) {
            reader.getOutputStream()
                    .write(("GET " + PATH + " HTTP/1.1\r\nHost: shop\r\nAccept: application/pjs+ndjson\r\n\r\n")
                            .getBytes(UTF_8));
            BufferedReader response = new BufferedReader(new InputStreamReader(reader.getInputStream(), UTF_8));

            assertThat(response.lines().takeWhile(line -> !line.contains("Lamp")))
                    .contains("Cache-Control: no-store, no-transform");
            queryBegan.await();
        }
        // Sooner than the stream's own timeout, which would interrupt the query as well.
        assertThat(queryInterrupted.await(20, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void fromJerseyWithWhatTheMapperHidesLeftOut(@TempDir Path base) throws Exception {
        ObjectMapper mapper = new ObjectMapper();
        mapper.configOverride(Order.class).setIgnorals(JsonIgnoreProperties.Value.forIgnoredProperties("total"));
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(base.toString());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        Tomcat.addServlet(
                        tomcat.addContext("", null), "shop", new ServletContainer(JerseyShop.application(this, mapper)))
                .addMapping("/*");
        tomcat.start();
        String url = "http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + PATH;
        try (LiveDocument page = PjsClient.of().load(URI.create(url))) {
            assertThat(page.when("/revenue", BigDecimal.class).join()).isEqualTo("19.90");
            assertThat(page.status("/forecast")).isEqualTo(Status.LOADING);

            endQuery();
            assertThat(page.done().join())
                    .hasToString(WHOLE.replace(",\"total\":19.90", ""))
                    .hasToString(Http.get(url).body());
        } finally {
            endQuery();
            tomcat.stop();
            tomcat.destroy();
        }
    }
}
