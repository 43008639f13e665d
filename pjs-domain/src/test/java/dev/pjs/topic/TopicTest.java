package dev.pjs.topic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Part;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Late;
import dev.pjs.frame.Reassembler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class TopicTest {
    private static final Pjs PJS = Pjs.of();

    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private final Topic topic = new Topic(1 << 20, tasks::add);

    private static String page(int count) {
        return "{\"count\":" + count + ",\"text\":\"" + "word ".repeat(2000) + "\"}";
    }

    private static TopicReader opened(TopicReader reader) {
        reader.onReady(() -> {});
        return reader;
    }

    /** All that is ready, once the executor has nothing left to do. */
    private List<Frame> drain(TopicReader reader) {
        List<Frame> frames = new ArrayList<>();
        for (Frame frame; (frame = reader.poll()) != null || !tasks.isEmpty(); ) {
            if (frame != null) {
                frames.add(frame);
            } else {
                tasks.remove().run();
            }
        }
        return frames;
    }

    private static List<Frame.Type> types(List<Frame> frames) {
        return frames.stream().map(Frame::type).toList();
    }

    @Test
    void aReaderLoadsAndThenCatchesUp() {
        String first = topic.publish(page(1));
        Reassembler receiver = new Reassembler();
        drain(topic.load(PJS)).forEach(receiver::accept);
        assertThat(receiver.version()).contains(first);
        assertThat(types(drain(topic.since(PJS, first)))).containsExactly(Frame.Type.COMPLETE);

        String second = topic.publish(page(2));
        List<Frame> update = drain(topic.since(PJS, first));
        update.forEach(receiver::accept);

        assertThat(types(update)).containsExactly(Frame.Type.EDIT, Frame.Type.COMPLETE);
        assertThat(receiver.version()).contains(second);
        assertThat(receiver.document()).hasToString(page(2));
        assertThat(types(drain(topic.since(PJS, "unknown")))).startsWith(Frame.Type.SKELETON);
    }

    @Test
    void aSlowWatcherFinishesItsLoadAndGetsOneUpdateToTheNewest() {
        topic.publish(page(0));
        TopicReader watcher = opened(topic.watch(PJS));
        assertThat(watcher.poll()).isNull();
        tasks.remove().run();
        Reassembler receiver = new Reassembler();
        receiver.accept(watcher.poll());

        for (int count = 1; count <= 20; count++) {
            topic.publish(page(count));
        }
        List<Frame> rest = drain(watcher);
        rest.forEach(receiver::accept);

        assertThat(types(rest)).endsWith(Frame.Type.COMPLETE, Frame.Type.EDIT, Frame.Type.COMPLETE);
        assertThat(types(rest)).containsOnlyOnce(Frame.Type.EDIT);
        assertThat(receiver.document()).hasToString(page(20));
    }

    @Test
    void watchersShareOneTaskAndTheSameFrames() {
        topic.publish(page(1));
        List<TopicReader> watchers = List.of(opened(topic.watch(Pjs.of())), opened(topic.watch(Pjs.of())));
        watchers.forEach(this::drain);

        String base = topic.document().orElseThrow().version();
        topic.publish(page(2));
        watchers.forEach(TopicReader::poll);

        assertThat(tasks).hasSize(1);
        Frame edit = drain(watchers.get(0)).get(0);
        assertThat(drain(watchers.get(1)).get(0)).isSameAs(edit);
        assertThat(drain(topic.since(PJS, base)).get(0)).isSameAs(edit);
    }

    @Test
    void withoutHistoryOnlyAWatcherThatKeepsUpGetsEdits() {
        Topic forgetful = new Topic(0, tasks::add);
        forgetful.publish(page(1));
        TopicReader quick = opened(forgetful.watch(PJS));
        TopicReader stalled = opened(forgetful.watch(PJS));
        drain(quick);
        drain(stalled);

        for (int count = 2; count <= 3; count++) {
            forgetful.publish(page(count));
            assertThat(types(drain(quick))).containsExactly(Frame.Type.EDIT, Frame.Type.COMPLETE);
        }
        assertThat(types(drain(stalled))).startsWith(Frame.Type.SKELETON);
    }

    @Test
    void theStoreKeepsTheNewestVersionsWithinItsBudgetAndCountsADocumentOnce() {
        VersionStore store = new VersionStore(100_000, tasks::add, cause -> {});
        for (int count = 0; count < 50; count++) {
            store.keep("a", Document.of(page(count)));
            assertThat(store.bytes()).isLessThanOrEqualTo(100_000);
        }
        Document newest = store.base("a", Document.of(page(49)).version());
        assertThat(store.base("a", Document.of(page(0)).version())).isNull();
        assertThat(store.base("b", newest.version())).isNull();

        long before = store.bytes();
        store.keep("b", newest);
        assertThat(store.bytes()).isLessThan(before + 1000);
        store.resize(0);
        assertThat(store.bytes()).isZero();
    }

    @Test
    void aWatcherOfAPartHearsOnlyOfThatPartAndItsTotal() {
        topic.publish("{\"at\":1,\"top\":[1,2,3]}");
        TopicReader watcher = opened(
                topic.watch(Pjs.builder().part(Part.at("/top").rows(0, 2)).build()));
        drain(watcher);

        topic.publish("{\"at\":2,\"top\":[1,2,4]}");
        assertThat(drain(watcher)).isEmpty();
        topic.publish("{\"at\":3,\"top\":[1,2,4,5]}");
        assertThat(drain(watcher)).singleElement().asString().contains("complete", "\"total\":4");
        topic.publish("{\"at\":4}");
        assertThat(drain(watcher)).singleElement().asString().contains("not_found");
    }

    @Test
    void whatIsNotANewVersionChangesNothing() {
        String version = topic.publish("[1]");
        TopicReader watcher = opened(topic.watch(PJS));
        drain(watcher);
        Draft late = Draft.of("[null]").with("/0", Late.value(new CompletableFuture<String>(), Draft::of));

        assertThat(topic.publish("[ 1 ]")).isEqualTo(version);
        assertThatThrownBy(() -> topic.publish("[1")).isInstanceOf(InvalidJsonException.class);
        assertThatThrownBy(() -> topic.publish(late)).hasMessageContaining("late values");
        assertThat(drain(watcher)).isEmpty();

        topic.close();
        assertThatThrownBy(() -> topic.publish("[2]")).hasMessage("the topic is closed");
    }

    @Test
    void aBlockingWatcherWaitsForTheFirstVersionAndEndsWithTheLastAndAnError() throws Exception {
        Topic prices = new Topic();
        CountDownLatch loading = new CountDownLatch(1);
        ByteArrayOutputStream out = new ByteArrayOutputStream() {
            @Override
            public void flush() throws IOException {
                loading.countDown();
            }
        };
        FutureTask<Void> watching = new FutureTask<>(() -> {
            prices.watch(PJS).writeTo(out);
            return null;
        });
        new Thread(watching).start();

        prices.publish(page(0));
        loading.await();
        for (int count = 1; count <= 200; count++) {
            prices.publish(page(count));
        }
        prices.close();
        watching.get();

        List<String> lines = out.toString(UTF_8).lines().toList();
        Reassembler receiver = new Reassembler();
        lines.subList(0, lines.size() - 1).forEach(line -> receiver.accept(Frame.parse(line)));
        assertThat(receiver.document()).hasToString(page(200));
        assertThat(lines).last().asString().contains("\"code\":\"topic_ended\"");
    }
}
