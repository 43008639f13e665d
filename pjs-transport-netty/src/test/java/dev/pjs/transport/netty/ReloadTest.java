package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.json;
import static dev.pjs.transport.netty.TestServer.settingsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Keys and certificates, when they are checked at the start and replaced later. */
@ExtendWith(NoLeaks.class)
class ReloadTest {
    private static final String ENCODE = "{'type':'encode','stream':'a','data':1}";

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeCertificates() throws Exception {
        for (String name : List.of("first", "second")) {
            Programs.selfSign(folder.resolve(name + ".key"), folder.resolve(name + ".pem"));
        }
        for (String name : List.of("curve", "other-curve")) {
            Programs.run(
                    "openssl",
                    "req",
                    "-x509",
                    "-newkey",
                    "ec",
                    "-pkeyopt",
                    "ec_paramgen_curve:P-256",
                    "-nodes",
                    "-subj",
                    "/CN=test",
                    "-addext",
                    "subjectAltName=IP:127.0.0.1",
                    "-keyout",
                    folder + "/" + name + ".key",
                    "-out",
                    folder + "/" + name + ".pem");
        }
        Files.writeString(
                folder.resolve("reversed.pem"),
                Files.readString(folder.resolve("second.pem")) + Files.readString(folder.resolve("first.pem")));
    }

    private static Settings tls(String certificate, String key, String apiKey) {
        return settingsOf(
                "tls.certificate=" + folder.resolve(certificate + ".pem"),
                "tls.key=" + folder.resolve(key + ".key"),
                "api_keys=" + apiKey);
    }

    private static void assertServes(TestServer server, String certificate, String apiKey) throws Exception {
        assertThat(Programs.run(
                        "curl",
                        "-sSf",
                        "--cacert",
                        folder + "/" + certificate + ".pem",
                        "-H",
                        "PJS-Key: " + apiKey,
                        server.url("/pjs/docs")))
                .contains("documents");
    }

    @Test
    void aKeyThatDoesNotFitItsCertificateStopsTheStart() {
        for (String pair :
                List.of("first second", "curve other-curve", "first curve", "curve first", "reversed first")) {
            String[] names = pair.split(" ", -1);

            assertThatThrownBy(() -> new TestServer(null, tls(names[0], names[1], "")))
                    .as(pair)
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(names[1] + ".key does not fit the first certificate in");
        }
        assertThatThrownBy(() -> new TestServer(null, tls("first", "absent", "")))
                .hasMessageStartingWith("tls.key: ")
                .hasMessageContaining("absent.key does not exist");
    }

    @Test
    void aNewCertificateServesNewConnectionsAndABadOneChangesNothing() throws Exception {
        try (TestServer server = new TestServer(null, tls("first", "first", "a"))) {
            assertServes(server, "first", "a");

            server.server.reload(tls("curve", "curve", "a"));
            assertServes(server, "curve", "a");

            assertThatThrownBy(() -> server.server.reload(tls("first", "second", "b")))
                    .hasMessageContaining("does not fit");
            assertThatThrownBy(() -> server.server.reload(settingsOf("api_keys=b")))
                    .hasMessageContaining("switching TLS on or off needs a restart");
            assertServes(server, "curve", "b");
        }
    }

    @Test
    void aRemovedKeyLosesItsRequestsItsTicketsAndItsOpenSockets() throws Exception {
        try (TestServer server = new TestServer("api_keys=old,kept");
                TestSocket removed = new TestSocket(server.url("/ws"), "PJS-Key", "old");
                TestSocket kept = new TestSocket(server.url("/ws"), "PJS-Key", "kept")) {
            String ticket = json(server.post("/pjs/tickets", "", "PJS-Key", "old"))
                    .get("ticket")
                    .asText();

            server.server.reload(settingsOf("api_keys=kept,new"));
            assertThatThrownBy(() -> server.server.reload(settingsOf()))
                    .hasMessage("api_keys: switching keys on or off needs a restart");

            assertThat(server.get("/pjs/docs", "PJS-Key", "new").statusCode()).isEqualTo(200);
            assertThat(server.get("/pjs/docs", "PJS-Key", "old").statusCode()).isEqualTo(401);
            assertThat(server.get("/pjs/docs?ticket=" + ticket).statusCode()).isEqualTo(401);
            assertThat(removed.send(ENCODE).read()).contains("unauthorized");
            assertThat(kept.send(ENCODE).readStream()).hasSize(2);
        }
    }
}
