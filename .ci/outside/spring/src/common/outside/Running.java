package outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Base64;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** The application on a real server, and a client of it. */
record Running(ConfigurableApplicationContext context) {
    static final String FRAMES = "application/pjs+ndjson";

    /** All tests share it, and Boot stops it when the JVM ends. */
    static final Running SHOP = start();

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    static Running start(String... more) {
        return new Running(new SpringApplicationBuilder(Shop.class)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.compression.enabled=true",
                        "server.tomcat.threads.max=8",
                        "server.tomcat.threads.min-spare=1",
                        "spring.main.banner-mode=off",
                        "spring.jackson.property-naming-strategy=SNAKE_CASE",
                        "spring.jackson.serialization.indent-output=true",
                        "logging.level.root=warn",
                        "pjs.heartbeat=100ms")
                .properties(more)
                .run());
    }

    Shop shop() {
        return context.getBean(Shop.class);
    }

    HttpRequest.Builder request(String target, String accept, String user) {
        String port = context.getEnvironment().getProperty("local.server.port");
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + target))
                .header("Authorization", "Basic " + Base64.getEncoder().encodeToString((user + ":pw").getBytes(UTF_8)))
                .header("Accept", accept);
    }

    HttpResponse<String> get(String target, String accept) throws Exception {
        return send(request(target, accept, "ann"));
    }

    static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return HTTP.send(request.build(), BodyHandlers.ofString());
    }

    static HttpResponse<InputStream> open(HttpRequest.Builder request) throws Exception {
        return HTTP.send(request.build(), BodyHandlers.ofInputStream());
    }

    BufferedReader lines(String target) throws Exception {
        return new BufferedReader(new InputStreamReader(open(request(target, FRAMES, "ann")).body(), UTF_8));
    }

    /** The next frame, past any heartbeats. */
    static Frame next(BufferedReader lines) throws IOException {
        String line = lines.readLine();
        return line.isEmpty() ? next(lines) : Frame.parse(line);
    }

    static Reassembler receive(HttpResponse<String> frames) {
        Reassembler receiver = new Reassembler();
        frames.body().lines().filter(line -> !line.isEmpty()).map(Frame::parse).forEach(receiver::accept);
        return receiver;
    }

    String documentOfFrames(String target) throws Exception {
        return receive(get(target, FRAMES)).document().toString();
    }

    static String header(HttpResponse<?> response, String name) {
        return String.join(", ", response.headers().allValues(name));
    }
}
