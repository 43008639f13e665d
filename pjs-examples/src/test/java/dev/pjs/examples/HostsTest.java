package dev.pjs.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.pjs.document.Document;
import dev.pjs.testing.Streams;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples that put PJS into another server. */
class HostsTest {
    private static final String SHOP = "{\"items\":[{\"reviews\":[\"ok\"],\"price\":19.90}],\"id\":7}";
    private static final Logger TOMCAT_LOG = Logger.getLogger("org.apache");

    @Test
    void theJdksServerSendsTheIdFirstAndTheReviewsLast() throws Exception {
        HttpServer server = JdkServer.start(SHOP.getBytes(UTF_8), 0);
        try {
            List<String> frames =
                    Http.frames("http://127.0.0.1:" + server.getAddress().getPort() + "/shop");

            assertThat(frames.get(1)).contains("\"id\":7").doesNotContain("price");
            assertThat(frames.get(frames.size() - 2)).contains("\"ok\"").doesNotContain("19.90");
            assertThat(Streams.receive(frames).document()).hasToString(SHOP);
        } finally {
            server.stop(0);
        }
    }

    @Test
    void theServletNegotiatesResumesAndRefuses(@TempDir Path base) throws Exception {
        TOMCAT_LOG.setLevel(Level.WARNING);
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(base.toString());
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        Context context = tomcat.addContext("", null);
        Tomcat.addServlet(context, "shop", new DocumentServlet(Document.of(SHOP)))
                .addMapping("/shop");
        tomcat.start();
        try {
            String url = "http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/shop?rule=$.id=critical";
            List<String> frames = Http.frames(url);
            String id = Document.of(frames.get(0)).root().member("id").text();
            HttpResponse<String> refusal = Http.get(url + "&format=ndjson&rule=id");

            assertThat(Http.get(url).body()).isEqualTo(SHOP);
            assertThat(frames.get(1)).contains("\"priority\":100", "\"id\":7");
            assertThat(Streams.receive(frames).document()).hasToString(SHOP);
            assertThat(Http.frames(url + "&after=" + id + ":1")).isEqualTo(frames.subList(2, frames.size()));
            assertThat(Http.get(url + "&format=sse").body()).contains("id: " + id + ":end");
            assertThat(Http.get(url + "&format=sse", "Last-Event-ID", id + ":end")
                            .statusCode())
                    .isEqualTo(204);
            assertThat(refusal.statusCode()).isEqualTo(400);
            assertThat(refusal.body()).contains("invalid_rule");
        } finally {
            tomcat.stop();
            tomcat.destroy();
        }
    }
}
