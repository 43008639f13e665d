package dev.pjs.transport.netty.endpoint;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.transport.netty.http.Request;
import dev.pjs.transport.netty.http.Response;
import dev.pjs.transport.netty.http.Route;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** Serves the JavaScript client and the demo from the class path. */
public record StaticFileRoutes(Settings settings) {
    private static final String RESOURCES = "/dev/pjs/transport/netty/";
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "json", "application/json",
            "svg", "image/svg+xml");

    public List<Route> routes() {
        Route client = files("/pjs/client/{path}", "client/");
        if (!settings.get(Setting.DEMO)) {
            return List.of(client);
        }
        return List.of(
                client,
                Route.of("GET", "/", StaticFileRoutes::demo).withoutKey(),
                Route.of("GET", "/pjs/demo", StaticFileRoutes::demo).withoutKey(),
                Route.of("POST", "/pjs/demo/echo", this::echo),
                files("/pjs/demo/{path}", "demo/"));
    }

    private static Route files(String pattern, String folder) {
        return Route.of(
                        "GET",
                        pattern,
                        request -> resource(folder + request.variables().get(0), request))
                .withoutKey();
    }

    private static Response demo(Request request) {
        return resource("demo/index.html", request)
                .with("Content-Security-Policy", "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'");
    }

    /** Returns a posted document as plain JSON, so that the demo can compare that with frames. */
    private Response echo(Request request) {
        return Response.of(
                200,
                "application/json",
                Document.of(request.body().get(), settings.limits()).bytes());
    }

    public static Response resource(String name, Request request) {
        String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
        boolean plain = name.length() < 200 && name.matches("([\\w-]+/)*[\\w-]+\\.\\w+");
        try (InputStream in = plain ? StaticFileRoutes.class.getResourceAsStream(RESOURCES + name) : null) {
            if (in == null || type == null) {
                throw new Problem(404, "not_found", "there is no such file");
            }
            byte[] bytes = in.readAllBytes();
            CRC32 checksum = new CRC32();
            checksum.update(bytes);
            return Response.of(200, type, ByteBuffer.wrap(bytes))
                    .with("Cache-Control", "no-cache")
                    .withETag(Long.toHexString(checksum.getValue()), request);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
