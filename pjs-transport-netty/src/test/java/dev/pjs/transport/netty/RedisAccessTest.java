package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static dev.pjs.transport.netty.TestServer.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.testing.Needs;
import dev.pjs.testing.RedisServer;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Redis that wants TLS from a private authority, a client certificate, and the user that the manual gives. */
class RedisAccessTest {
    private static final String PASSWORD = "hunter2/%@é";

    @TempDir
    private static Path folder;

    private static RedisServer redis;
    private static int tlsPort;

    @BeforeAll
    static void startRedis() throws Exception {
        certify("ca", "");
        certify("stranger", "");
        certify("server", " -CA DIR/ca.pem -CAkey DIR/ca.key -addext subjectAltName=IP:127.0.0.1");
        certify("client", " -CA DIR/ca.pem -CAkey DIR/ca.key");
        tlsPort = RedisServer.freePort();
        redis = new RedisServer(
                folder,
                words("--tls-port " + tlsPort + " --tls-cert-file DIR/server.pem --tls-key-file DIR/server.key"
                        + " --tls-ca-cert-file DIR/ca.pem"));
        String user = Files.readAllLines(Needs.PROJECT.resolve("docs/redis.md")).stream()
                .filter(line -> line.startsWith("ACL SETUSER"))
                .findFirst()
                .orElseThrow();
        assertThat(redis.cli(user.replace("PASSWORD", PASSWORD) + "\nCONFIG SET requirepass hunter2default"))
                .isEqualTo("OK\nOK");
    }

    @AfterAll
    static void stopRedis() {
        if (redis != null) {
            redis.close();
        }
    }

    private static void certify(String name, String more) throws Exception {
        String request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=NAME"
                + " -keyout DIR/NAME.key -out DIR/NAME.pem";
        Programs.run("openssl", words(request.replace("NAME", name) + more));
    }

    private static String[] words(String line) {
        List<String> words = new ArrayList<>(List.of(line.split(" ", -1)));
        words.replaceAll(word -> word.replace("DIR", folder.toString()));
        return words.toArray(String[]::new);
    }

    /** Settings that work, and one that is laid over them. */
    private static TestServer node(String change) {
        return new TestServer(words(("redis.url=rediss://pjs@127.0.0.1:PORT redis.password=" + PASSWORD
                        + " redis.tls.ca=DIR/ca.pem redis.tls.certificate=DIR/client.pem redis.tls.key=DIR/client.key"
                        + " redis.timeout=30s " + change)
                .replace("PORT", "" + tlsPort)));
    }

    @Test
    void theManualsUserCanDoAllThatASessionNeeds() throws Exception {
        try (TestServer node = node("redis.max_sessions=1")) {
            String id = json(node.post("/pjs/sessions", "")).get("session_id").asText();
            node.post("/pjs/stream/" + id, "{\"data\":19.90}");

            assertThat(node.get("/pjs/stream/" + id + "/frames?strategy=flat").body())
                    .contains("19.90", "complete");
            assertThat(node.send("DELETE", "/pjs/sessions/" + id, null).statusCode())
                    .isEqualTo(204);
            assertThat(node.get("/pjs/sessions/" + id + "/events").body()).contains("SessionEnded");
            assertThat(node.post("/pjs/sessions", "").statusCode()).isEqualTo(201);
            assertThat(redis.cli("AUTH hunter2default\nKEYS *stream_*")).isEqualTo("OK");
        }
    }

    @Test
    void aPasswordAloneMayStandInTheUrl() throws Exception {
        try (TestServer node = new TestServer(
                "redis.url=redis://:hunter2%64efault@127.0.0.1:" + redis.port() + "/1", "redis.timeout=30s")) {
            assertThat(node.post("/pjs/sessions", "").statusCode()).isEqualTo(201);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            redis.password=hunter2wrong            | WRONGPASS
            redis.tls.ca=                          | unable to find valid certification path
            redis.tls.ca=DIR/stranger.pem          | unable to find valid certification path
            redis.url=rediss://pjs:@localhost:PORT | No name matching localhost
            redis.key_prefix=other                 | NOPERM
            """)
    void theLogSaysWhyRedisCannotBeUsedAndNeverShowsThePassword(String change, String cause) throws Exception {
        try (LogCapture log = new LogCapture("ROOT");
                TestServer node = node(change)) {
            HttpResponse<String> refused = node.post("/pjs/sessions", "");

            assertProblem(refused, 503, "unavailable", "out of reach");
            assertThat(log.lines).anyMatch(line -> line.contains(cause)).noneMatch(line -> line.contains("hunter2"));
            assertThat(refused.body() + node.get("/pjs/health").body()).doesNotContain("hunter2", "" + tlsPort);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            redis.url=127.0.0.1:PORT         | redis.url: expected redis://
            redis.url=redis://127.0.0.1:PORT | redis.tls.ca: needs a redis.url that begins with rediss://
            redis.tls.ca=DIR/absent.pem      | redis.tls.ca: cannot read the file
            redis.tls.ca=DIR/ca.key          | redis.tls.ca: expected a PEM file of certificates
            redis.tls.key=                   | redis.tls.key: cannot read the file
            redis.tls.key=DIR/client.pem     | redis.tls.certificate and redis.tls.key: expected PEM files
            redis.key_prefix={a}             | redis.key_prefix: '{a}' (expected
            """)
    void aBadSettingStopsTheStartAndNamesItself(String change, String message) {
        assertThatThrownBy(() -> node(change))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(message);
    }
}
