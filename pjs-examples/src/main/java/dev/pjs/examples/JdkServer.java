package dev.pjs.examples;

import com.sun.net.httpserver.HttpServer;
import dev.pjs.Pjs;
import dev.pjs.frame.Plan;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** One document in the JDK's own server, with {@code pjs-domain} and nothing else. */
public final class JdkServer {
    private JdkServer() {}

    /** Serves the frames of a document at {@code /shop}. */
    public static HttpServer start(byte[] json, int port) throws IOException {
        Plan plan = Pjs.of("$.id=critical", "$..reviews=low").plan(json); // once, for all readers

        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/shop", exchange -> {
            exchange.getResponseHeaders().set("Content-Type", "application/pjs+ndjson");
            exchange.getResponseHeaders().set("X-Accel-Buffering", "no");
            exchange.sendResponseHeaders(200, 0);
            plan.writeTo(exchange.getResponseBody());
            exchange.close();
        });
        server.start();
        return server;
    }
}
