package dev.pjs.infrastructure.redis;

import static dev.pjs.testing.RedisServer.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.pjs.application.resource.ResourceProbe;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.topic.Condition;
import dev.pjs.application.topic.DeleteTopic;
import dev.pjs.application.topic.PublishTopic;
import dev.pjs.application.topic.TopicName;
import dev.pjs.application.topic.TopicStore;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.resource.JvmProbe;
import dev.pjs.session.SessionId;
import dev.pjs.testing.RedisServer;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The contract on three primaries, which refuse any command or script that crosses slots. */
class RedisClusterTest extends RedisContract {
    private static final List<RedisServer> MEMBERS = new ArrayList<>();

    @BeforeAll
    static void formCluster(@TempDir Path folder) throws Exception {
        for (String slots : List.of("0 5460", "5461 10922", "10923 16383")) {
            int bus = RedisServer.freePort();
            RedisServer member = new RedisServer(folder, "--cluster-enabled", "yes", "--cluster-port", "" + bus);
            member.cli("CLUSTER ADDSLOTSRANGE " + slots + "\nCLUSTER SET-CONFIG-EPOCH " + (MEMBERS.size() + 1));
            MEMBERS.forEach(earlier -> earlier.cli("CLUSTER MEET 127.0.0.1 " + member.port() + ' ' + bus));
            MEMBERS.add(member);
        }
        awaitCluster();
    }

    private static void awaitCluster() throws InterruptedException {
        await(() ->
                MEMBERS.stream().allMatch(member -> member.cli("CLUSTER INFO").contains("cluster_state:ok")));
    }

    @AfterAll
    static void stopCluster() {
        MEMBERS.forEach(RedisServer::close);
    }

    @Override
    String url() {
        return MEMBERS.get(0).url();
    }

    @Test
    void aTopicIsSharedAndAnnounced() throws Exception {
        Injector one = stores();
        Injector other = stores();
        try (RedisConnection first = one.getInstance(RedisConnection.class);
                RedisConnection second = other.getInstance(RedisConnection.class)) {
            await(() -> first.isAvailable() && second.isAvailable());
            TopicStore reader = other.getInstance(TopicStore.class);
            CompletableFuture<TopicName> announced = new CompletableFuture<>();
            reader.onChange(announced::complete);
            TopicName name = new TopicName("prices");
            Condition always = new Condition(Optional.empty(), List.of());
            one.getInstance(TopicStore.class).put(new PublishTopic(name, Document.of("[1]"), Optional.empty(), always));

            assertThat(announced.get()).isEqualTo(name);
            assertThat(reader.get(name, null).orElseThrow().document()).hasToString("[1]");
            assertThat(reader.list()).extracting(TopicStore.Listing::name).containsExactly(name);
            assertThat(reader.remove(new DeleteTopic(name, always))).isTrue();
        }
    }

    private Injector stores() {
        return Guice.createInjector(new RedisModule(), binder -> {
            binder.bind(Settings.class).toInstance(settings());
            binder.bind(Clock.class).toInstance(clock);
            binder.bind(ResourceProbe.class).toInstance(new JvmProbe());
        });
    }

    @Test
    void sessionsSpreadOverTheMembersAndOutliveTheRestartOfOne() throws Exception {
        List<SessionId> ids =
                Stream.generate(() -> create(here, 1).id()).limit(60).toList();
        assertThat(MEMBERS)
                .allMatch(member -> !member.cli("KEYS " + prefix + ":{sess_*").isEmpty());

        RedisServer member = MEMBERS.get(2);
        member.cli("SAVE");
        member.kill();
        await(() -> !there.sessions().isAvailable());
        member.start();
        awaitCluster();
        await(there.sessions()::isAvailable);

        assertThat(ids).allMatch(id -> there.sessions().load(id).isPresent());
    }
}
