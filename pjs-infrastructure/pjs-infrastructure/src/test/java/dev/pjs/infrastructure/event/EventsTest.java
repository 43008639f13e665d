package dev.pjs.infrastructure.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import dev.pjs.application.session.EventBus;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.session.Event;
import dev.pjs.session.FrameGenerated;
import dev.pjs.session.SessionEvent;
import dev.pjs.session.SessionEvent.SessionActivated;
import dev.pjs.session.SessionEvent.SessionEnded;
import dev.pjs.session.SessionId;
import dev.pjs.testing.TestClock;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;

class EventsTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final SessionEvent ACTIVATED = new SessionActivated(SessionId.random(), Instant.EPOCH);
    private static final SessionEvent ENDED = new SessionEnded(ACTIVATED.sessionId(), Instant.EPOCH, true);

    private final SimpleMeterRegistry meters = new SimpleMeterRegistry();
    private final EventBus bus = new LocalEventBus(4, meters);

    @Test
    void aSubscriberGetsItsTypeAloneAndFramesOnlyIfItAsks() throws InterruptedException {
        List<Event> all = new CopyOnWriteArrayList<>();
        List<Event> ends = new CopyOnWriteArrayList<>();
        bus.subscribe(SessionEvent.class, all::add);
        bus.subscribe(SessionEnded.class, ends::add);
        assertThat(bus.isWanted(FrameGenerated.class)).isFalse();
        var frames = bus.subscribe(FrameGenerated.class, all::add);
        assertThat(bus.isWanted(FrameGenerated.class)).isTrue();
        frames.close();
        assertThat(bus.isWanted(FrameGenerated.class)).isFalse();

        bus.publish(ACTIVATED);
        bus.publish(ENDED);

        assertThat(bus.drain(TIMEOUT)).isTrue();
        assertThat(all).containsExactly(ACTIVATED, ENDED);
        assertThat(ends).containsExactly(ENDED);
    }

    @Test
    void aStuckOrThrowingSubscriberHarmsNobodyAndQueuesLittle() throws InterruptedException {
        Semaphore gate = new Semaphore(0);
        List<Event> late = new CopyOnWriteArrayList<>();
        BlockingQueue<Event> heard = new LinkedBlockingQueue<>();
        bus.subscribe(Event.class, event -> {
            gate.acquireUninterruptibly();
            late.add(event);
        });
        bus.subscribe(Event.class, event -> {
            heard.add(event);
            throw new IllegalStateException("broken");
        });

        for (int i = 0; i < 50; i++) {
            bus.publish(ACTIVATED);
            assertThat(heard.take()).isEqualTo(ACTIVATED);
        }
        gate.release(50);

        assertThat(bus.drain(TIMEOUT)).isTrue();
        assertThat(late).hasSize(1 + 4);
        assertThat(meters.counter("pjs.events.dropped").count()).isEqualTo(45);
    }

    @Test
    void theWebhookSignsRetriesWhatMayPassAndGivesUpOnTheRest() throws Exception {
        record Call(Headers headers, String body) {}
        List<Call> calls = new CopyOnWriteArrayList<>();
        Iterator<Integer> answers = List.of(503, 429, 204, /* next event */ 400, /* next */ 500, 500, 500)
                .iterator();
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        receiver.createContext("/hook", exchange -> {
            calls.add(new Call(
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
            exchange.sendResponseHeaders(answers.next(), -1);
            exchange.close();
        });
        receiver.start();
        EventBus hooked = EventsModule.bus(
                Settings.DEFAULTS
                        .with(
                                Setting.WEBHOOK_URL,
                                "http://127.0.0.1:" + receiver.getAddress().getPort() + "/hook")
                        .with(Setting.WEBHOOK_SECRET, "secret")
                        .with(Setting.WEBHOOK_ATTEMPTS, "3")
                        .with(Setting.WEBHOOK_BACKOFF, "1ms"),
                new TestClock(),
                Optional.of(meters));

        List.of(ENDED, ACTIVATED, ACTIVATED).forEach(hooked::publish);
        assertThat(hooked.drain(TIMEOUT)).isTrue();
        receiver.stop(0);

        assertThat(meters.counter("pjs.webhook.events", "outcome", "delivered").count())
                .isOne();
        assertThat(meters.counter("pjs.webhook.events", "outcome", "failed").count())
                .isEqualTo(2);
        assertThat(meters.timer("pjs.webhook.request.duration", "status", "500").count())
                .isEqualTo(3);
        List<String> ids = calls.stream()
                .map(call -> call.headers.getFirst("PJS-Event-Id"))
                .toList();
        assertThat(ids.stream().map(ids::indexOf)).containsExactly(0, 0, 0, 3, 4, 4, 4);
        Call first = calls.get(0);
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("secret".getBytes(UTF_8), "HmacSHA256"));
        byte[] signed = (ids.get(0) + '.' + first.headers.getFirst("PJS-Timestamp") + '.' + first.body).getBytes(UTF_8);
        assertThat(first.headers.getFirst("PJS-Signature"))
                .isEqualTo("sha256=" + HexFormat.of().formatHex(mac.doFinal(signed)));
        assertThat(first.body)
                .isEqualTo("{\"type\":\"SessionEnded\",\"session_id\":\"" + ENDED.sessionId()
                        + "\",\"at\":\"1970-01-01T00:00:00Z\",\"reason\":\"expired\"}");
    }
}
