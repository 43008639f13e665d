package outside;

import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.config.SettingsLoader;
import dev.pjs.transport.netty.server.PjsServer;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import java.util.Map;

/** Loads a sample from a server of its own, and asks for it in each coding. It must print expected.txt. */
public final class Main {
    public static void main(String[] arguments) throws Exception {
        Map<String, String> environment = Map.of("PJS_PORT", "0", "PJS_ACCESS_LOG", "false");
        try (PjsServer server = PjsServer.start(SettingsLoader.withEnvironment(Settings.DEFAULTS, environment))) {
            var shop = server.uri().resolve("/pjs/docs/shop.json");
            System.out.println("shop: " + PjsClient.of().load(shop).done().get().root().kind());
            for (String coding : List.of("gzip", "zstd", "br")) {
                var request = HttpRequest.newBuilder(shop).header("Accept-Encoding", coding).build();
                var response = HttpClient.newHttpClient().send(request, BodyHandlers.discarding());
                System.out.println("coding: " + response.headers().firstValue("Content-Encoding").orElse("none"));
            }
        }
    }
}
