package dev.pjs.infrastructure.redis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.pjs.application.request.Members;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.ResourceProbe;
import dev.pjs.application.session.PostStream;
import dev.pjs.application.session.PostedStore;
import dev.pjs.application.session.SessionStore;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.infrastructure.resource.JvmProbe;
import dev.pjs.priority.Priority;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.SessionCreated;
import dev.pjs.session.SessionHistory;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import dev.pjs.testing.Needs;
import dev.pjs.testing.RedisServer;
import dev.pjs.testing.TestClock;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Nodes of two releases share one Redis during an upgrade. If this fails, raise the format or undo the change. */
class StoredFormatTest {
    private static final SessionId LIVE = new SessionId("sess_" + "1".repeat(32));
    private static final SessionId ENDED = new SessionId("sess_" + "2".repeat(32));
    private static final StreamId READ = new StreamId("stream_" + "a".repeat(32));
    private static final StreamId UNREAD = new StreamId("stream_" + "b".repeat(32));
    private static final StreamId CANCELLED = new StreamId("stream_" + "c".repeat(32));
    private static final Document DOCUMENT = Document.of("{\"id\":1e400,\"notes\":[19.90,\"é\"]}");
    private static final String OPTIONS = """
            {"rules":["$.notes=low"],"strategy":"flat","frame_bytes":2048,"encoding":"json-patch",\
            "priority_threshold":10,"max_frames":9}""";

    private final TestClock clock = new TestClock();
    private final Instant now = clock.instant();
    private final Instant expiry = now.plusSeconds(3600);
    private final StreamOptions options =
            StreamOptions.ofPosted(Members.of(OPTIONS.getBytes(UTF_8), Limits.DEFAULT), Settings.DEFAULTS);
    private final List<SessionHistory> histories = List.of(
            SessionHistory.of(new SessionCreated(LIVE, now, expiry, 2, "a note"))
                    .append(List.of(
                            new SessionEvent.SessionActivated(LIVE, now),
                            new SessionEvent.StreamStarted(LIVE, now, READ, DOCUMENT.size()),
                            new SessionEvent.StreamStarted(LIVE, now, UNREAD, DOCUMENT.size()),
                            new SessionEvent.ErrorOccurred(LIVE, now, "too_many_streams", "a message"),
                            new SessionEvent.PriorityAdjusted(LIVE, now, READ, Priority.HIGH, 1),
                            new SessionEvent.StreamCompleted(LIVE, now.plusMillis(1500), READ, 4, 321))),
            SessionHistory.of(new SessionCreated(ENDED, now, expiry, 1, ""))
                    .append(List.of(
                            new SessionEvent.SessionActivated(ENDED, now),
                            new SessionEvent.StreamStarted(ENDED, now, CANCELLED, 1),
                            new SessionEvent.StreamCancelled(ENDED, now, CANCELLED),
                            new SessionEvent.SessionEnded(ENDED, now, false))));

    private RedisServer redis;
    private SessionStore sessions;
    private PostedStore documents;
    private String sample;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        redis = new RedisServer(folder);
        Settings settings =
                Settings.DEFAULTS.with(Setting.REDIS_URL, redis.url()).with(Setting.REDIS_TIMEOUT, "30s");
        Injector injector = Guice.createInjector(new RedisModule(), binder -> {
            binder.bind(Settings.class).toInstance(settings);
            binder.bind(Clock.class).toInstance(clock);
            binder.bind(ResourceProbe.class).toInstance(new JvmProbe());
        });
        sessions = injector.getInstance(SessionStore.class);
        documents = injector.getInstance(PostedStore.class);
        try (InputStream in = getClass().getResourceAsStream("format-1.txt")) {
            sample = new String(in.readAllBytes(), UTF_8);
        }
    }

    @AfterEach
    void stop() {
        if (redis != null) {
            sessions.close();
            redis.close();
        }
    }

    @Test
    void theRecordedSampleIsRead() {
        redis.cli(sample);

        for (SessionHistory expected : histories) {
            assertThat(sessions.history(expected.session().id()).orElseThrow())
                    .usingRecursiveComparison()
                    .isEqualTo(expected);
        }
        assertThat(documents.document(UNREAD).orElseThrow()).hasToString(DOCUMENT.toString());
        assertThat(documents.defaults(UNREAD).orElseThrow())
                .usingRecursiveComparison()
                .isEqualTo(options);
        assertThat(List.of(sessions.countLive(), sessions.countCreated())).containsExactly(1L, 2L);
    }

    @Test
    void theSameIsStillWrittenAndTheManualNamesEachKey() throws IOException {
        for (SessionHistory history : histories) {
            SessionId id = history.session().id();
            sessions.create(history.session().creation());
            sessions.append(
                    sessions.load(id).orElseThrow(),
                    history.events().stream().skip(1).toList());
        }
        documents.put(READ, new PostStream(LIVE, DOCUMENT, StreamOptions.NONE), expiry);
        documents.put(UNREAD, new PostStream(LIVE, DOCUMENT, options), expiry);
        documents.markRead(READ);

        List<String> keys = redis.cli("KEYS *").lines().sorted().toList();
        assertThat(keys.stream().flatMap(key -> commandsFor(key).stream()))
                .containsExactlyElementsOf(sample.lines().toList());
        String manual = Files.readString(Needs.PROJECT.resolve("docs/redis.md"));
        assertThat(keys).allMatch(key -> manual.contains(key.substring(key.indexOf('}')) + "` |"));
    }

    /** The lines for {@code redis-cli} that make a key again. */
    private List<String> commandsFor(String key) {
        String type = redis.cli("TYPE " + key);
        if (type.equals("list")) {
            return redis.cli("LRANGE " + key + " 0 -1")
                    .lines()
                    .map(element -> "RPUSH " + key + " '" + element + "'")
                    .toList();
        }
        boolean hash = type.equals("hash");
        List<String> pairs = redis.cli(hash ? "HGETALL " + key : "ZRANGE " + key + " 0 -1 WITHSCORES")
                .lines()
                .toList();
        List<String> commands = new ArrayList<>();
        for (int i = 0; i < pairs.size(); i += 2) {
            commands.add(
                    hash
                            ? "HSET " + key + ' ' + pairs.get(i) + " '" + pairs.get(i + 1) + "'"
                            : "ZADD " + key + ' ' + pairs.get(i + 1) + ' ' + pairs.get(i));
        }
        return commands.stream().sorted().toList();
    }
}
