package dev.pjs.transport.netty;

import static dev.pjs.transport.netty.TestServer.assertProblem;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.document.Document;
import dev.pjs.testing.RedisServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Topics that two servers share through a real Redis, which also fails them. */
@ExtendWith(NoLeaks.class)
class RedisTopicsTest extends TopicsContract {
    private static RedisServer redis;
    private static TestServer writer;
    private static TestServer reader;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        redis = new RedisServer(folder);
        writer = node(redis, "1h");
        reader = node(redis, "1h");
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {writer, reader, redis}) {
            if (started != null) {
                started.close();
            }
        }
    }

    private static TestServer node(RedisServer store, String checkInterval) {
        Stream<String> own =
                Stream.of("redis.url=" + store.url(), "redis.timeout=30s", "watch.poll_interval=" + checkInterval);
        return new TestServer(Stream.concat(SETTINGS.stream(), own).toArray(String[]::new));
    }

    @Override
    TestServer writer() {
        return writer;
    }

    @Override
    TestServer reader() {
        return reader;
    }

    @Test
    void aVersionWhoseMessageIsLostArrivesAndALostTopicEndsItsWatch() throws Exception {
        publish(writer, PRICES, page(1));
        try (TestServer checking = node(redis, "20ms");
                TestWatch watch = new TestWatch(checking, WATCH)) {
            watch.next();
            // The documented format, written without a message.
            String version = Document.of("[42]").version();
            redis.cli("HSET pjs:{topics}:topic:prices format 1 version " + version
                    + " bytes 4 depth 1 options {} text [42]\n" + "HSET pjs:{topics}:index prices \"" + version
                    + " 4 518\" * 518");

            watch.next();
            assertThat(watch.document()).isEqualTo("[42]");
            redis.cli("FLUSHALL");
            watch.assertEndsWith("topic_ended");
        }
    }

    @Test
    void aWatcherIsToldWhenRedisIsGoneAndCatchesUpAfterItsRestart(@TempDir Path folder) throws Exception {
        try (RedisServer own = new RedisServer(folder);
                TestServer node = node(own, "20ms")) {
            String first = publish(node, PRICES, page(1));
            try (TestWatch watch = new TestWatch(node, WATCH)) {
                watch.next();
                own.cli("SAVE");
                own.kill();
                watch.assertEndsWith("unavailable");
            }
            assertProblem(node.get(PRICES), 503, "unavailable", "out of reach");
            assertProblem(node.send("PUT", PRICES, page(2)), 503, "unavailable", "out of reach");
            own.start();
            while (node.get(PRICES).statusCode() != 200) {
                Thread.sleep(10);
            }
            publish(node, PRICES, page(3), "If-Match", first);

            assertThat(node.get(PRICES + "?format=ndjson&since=" + first).body())
                    .contains("\"edit\":{\"price\":3}");
        }
    }

    @Test
    void aTopicOfAnotherFormatOrADamagedOneIsNotServed() throws Exception {
        publish(writer, PRICES, "[1]");
        redis.cli("HSET pjs:{topics}:topic:prices text [2]");
        try (LogCapture log = LogCapture.ofApplication()) {
            assertProblem(reader.get(PRICES), 500, "internal", "its log");
            assertThat(log.exceptions.take()).hasMessageContaining("the topic prices is damaged in Redis");
        }

        redis.cli("HSET pjs:{topics}:topic:prices format 2");
        assertProblem(reader.get(PRICES), 500, "unknown_format", "format 2");
        assertProblem(writer.send("PUT", PRICES, "[3]"), 500, "unknown_format", "format 2");
        redis.cli("FLUSHALL");
    }
}
