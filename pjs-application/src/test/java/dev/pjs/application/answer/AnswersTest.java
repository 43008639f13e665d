package dev.pjs.application.answer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Late;
import dev.pjs.topic.Topic;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnswersTest {
    private static final Document LIST = Document.of("{\"rows\":[1,2,3]}");

    private final Answers answers = Answers.builder()
            .settings(Settings.DEFAULTS.with(Setting.HEARTBEAT, "20ms").with(Setting.WATCH_POLL_INTERVAL, "5ms"))
            .build();
    private final CompletableFuture<String> slow = new CompletableFuture<>();
    private final Draft page = Draft.of("{\"id\":7,\"slow\":null}").with("/slow", Late.value(slow, Draft::of));

    /** Requests one buffer at a time, when the test asks for it. */
    private static final class Reader implements Flow.Subscriber<ByteBuffer> {
        private final BlockingQueue<String> signals = new LinkedBlockingQueue<>();
        private Flow.Subscription subscription;

        Reader(Answer answer) {
            answer.publisher().subscribe(this);
        }

        String readUntil(String text) throws InterruptedException {
            StringBuilder all = new StringBuilder();
            while (all.indexOf(text) < 0) {
                subscription.request(1);
                all.append(signals.take());
            }
            return all.toString();
        }

        @Override
        public void onSubscribe(Flow.Subscription given) {
            subscription = given;
        }

        @Override
        public void onNext(ByteBuffer buffer) {
            signals.add(UTF_8.decode(buffer).toString());
        }

        @Override
        public void onError(Throwable failure) {
            signals.add("<" + failure.getMessage() + ">");
        }

        @Override
        public void onComplete() {
            signals.add("<end>");
        }
    }

    private static AnswerRequest get(String query) {
        return AnswerRequest.of("GET", "/page", query, Map.of());
    }

    private Answer answer(String query, Object value) {
        return answers.answerWith(get(query), value, null).join();
    }

    private static String body(Answer answer) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        answer.writeTo(out);
        return out.toString(UTF_8);
    }

    @Test
    void aRequestThatDoesNotNamePjsKeepsItsParametersAndGetsPlainJson() throws IOException {
        String query = "format=json&priority=urgent&rows=0:1&watch=true";
        Answer answer = answer(query, LIST);

        assertThat(get(query).namesPjs()).isFalse();
        assertThat(get("pjs_at=/rows").namesPjs()).isTrue();
        assertThat(answer.headers().get("content-type")).containsExactly("application/json");
        assertThat(answer.length()).hasValue(LIST.size());
        assertThat(body(answer)).isEqualTo(LIST.toString());
    }

    @ParameterizedTest
    @CsvSource({
        "a=%zz, 400, hexadecimal",
        "pjs_at=/none, 404, /none",
        "pjs_at=/rows/0&pjs_rows=0:1, 400, neither an array",
        "pjs_of=0123456789abcdef, 409, changed",
        "pjs_format=ndjson&pjs_watch=true, 400, cannot be watched",
        "pjs_format=ndjson&pjs_watch=yes, 400, true or false"
    })
    void aRefusalIsAnAnswer(String query, int status, String detail) throws IOException {
        Answer answer = answer(query, LIST);

        assertThat(answer.status()).isEqualTo(status);
        assertThat(body(answer)).contains(detail);
    }

    @Test
    void thePublisherGivesWhatIsReadyThenHeartbeatsThenTheRest() throws InterruptedException {
        Answer answer = answer("pjs_format=sse", page);
        Reader reader = new Reader(answer);

        assertThat(reader.readUntil(":\n\n")).contains("\"id\":7").doesNotContain("complete");
        slow.complete("[1]");
        assertThat(reader.readUntil("<end>")).contains("[1]", "complete");
        assertThat(new Reader(answer).readUntil(">")).contains("read or closed already");
    }

    @Test
    void cancellingTheSubscriptionCancelsTheWork() throws InterruptedException {
        Reader reader = new Reader(answer("pjs_format=ndjson", page));
        reader.readUntil("skeleton");
        reader.subscription.cancel();

        assertThatThrownBy(slow::join).isInstanceOf(CancellationException.class);
    }

    @Test
    void aFailedWriteCancelsTheWork() throws IOException {
        OutputStream gone = OutputStream.nullOutputStream();
        gone.close();

        assertThatThrownBy(() -> answer("pjs_format=ndjson", page).writeTo(gone))
                .isInstanceOf(IOException.class);
        assertThat(slow).isCancelled();
    }

    @Test
    void invalidOptionsCancelTheWork() {
        assertThat(answer("pjs_rule=bad", page).status()).isEqualTo(400);
        assertThat(slow).isCancelled();
    }

    @Test
    void cancellingThePlainAnswerCancelsTheWork() {
        answers.answer(get(null), () -> page).cancel(true);

        assertThatThrownBy(slow::join).isInstanceOf(CancellationException.class);
    }

    @Test
    void aPartThatFailsWithAProblemCarriesItsCode() throws IOException {
        slow.completeExceptionally(new Problem(402, "upgrade_needed", "forecasts are a paid feature"));

        assertThat(body(answer("pjs_format=ndjson&pjs_since=0", page)))
                .contains("\"code\":\"upgrade_needed\"", "paid feature", "\"path\":\"/slow\"", "\"partial\":true")
                .doesNotContain("version");
        assertThat(answer(null, page).status()).isEqualTo(402);
    }

    @Test
    void anyOtherFailureIsTheCauseOfAProblemThatGivesNothingAway() throws IOException {
        IllegalStateException failure = new IllegalStateException("secret");
        slow.completeExceptionally(failure);
        Answer answer = answer(null, page);

        assertThat(answer.status()).isEqualTo(500);
        assertThat(answer.problem().orElseThrow().getCause()).isSameAs(failure);
        assertThat(body(answer)).contains("part_failed", "/slow").doesNotContain("secret");
    }

    @Test
    void anUpdateIsNeverStoredWhateverTheRouteSays() {
        Content content = Content.of(LIST).header("Cache-Control", "max-age=60").header("ETag", "\"a\"");

        assertThat(answer("pjs_format=ndjson", content).headers())
                .containsEntry("Cache-Control", List.of("max-age=60, no-transform"));
        assertThat(answer("pjs_format=ndjson&pjs_since=0", content).headers())
                .containsEntry("Cache-Control", List.of("no-store, no-transform"))
                .doesNotContainKey("ETag");
    }

    @Test
    void theBodyOfAnErrorIsSentWholeAndHasNoVersion() throws IOException {
        Answer answer = answer(
                "pjs_format=ndjson&pjs_since=0&pjs_at=/none", Content.of(LIST).status(422));

        assertThat(answer.status()).isEqualTo(422);
        assertThat(body(answer)).contains("[1,2,3]").doesNotContain("version");
    }

    @Test
    void aBaseIsOnlyForTheSamePrincipalPathQueryAndBody() throws IOException {
        String text = ",\"text\":\"" + "word ".repeat(500) + "\"}";
        Document base = Document.of("{\"n\":1" + text);
        String since = "pjs_format=ndjson&pjs_since=" + base.version();
        body(answers.answer(get("pjs_format=ndjson&pjs_since=0").principal("a"), () -> base)
                .join());
        Map<AnswerRequest, String> firstFrames = Map.of(
                get(since).principal("a"), "edit",
                get(since).principal("b"), "skeleton",
                get(since + "&user=b").principal("a"), "skeleton",
                get(since).principal("a").body(new byte[1]), "skeleton",
                AnswerRequest.of("GET", "/other", since, Map.of()).principal("a"), "skeleton");

        for (var expected : firstFrames.entrySet()) {
            assertThat(body(answers.answer(expected.getKey(), () -> Document.of("{\"n\":2" + text))
                            .join()))
                    .startsWith("{\"type\":\"" + expected.getValue());
        }
    }

    @Test
    void aPollOutlivesErrorsAndEndsWhenTheCallerIsRefused() throws InterruptedException {
        AtomicInteger calls = new AtomicInteger();
        Answer answer = answers.answer(get("pjs_format=ndjson&pjs_watch=true"), () -> switch (calls.getAndIncrement()) {
                    case 0 -> Document.of("[\"first\"]");
                    case 1 -> new Problem(502, "upstream_failed", "try later");
                    case 2 -> Content.of(Document.of("[\"an error page\"]")).status(500);
                    case 3 -> CompletableFuture.completedFuture(Document.of("[\"second\"]"));
                    default -> Content.of(null).status(403);
                })
                .join();

        assertThat(new Reader(answer).readUntil("<end>"))
                .containsSubsequence("first", "second", "\"code\":\"forbidden\"")
                .doesNotContain("try later", "an error page");
        assertThat(calls).hasValue(5);
    }

    @Test
    void closingAsksWatchersToReconnect() throws InterruptedException {
        Topic topic = new Topic();
        assertThat(answer(null, topic).status()).isEqualTo(404);
        Reader reader = new Reader(answer("pjs_format=ndjson&pjs_watch=true", topic));
        topic.publish("[1]");
        reader.readUntil("version");

        answers.close();
        assertThat(reader.readUntil("<end>")).contains("\"code\":\"unavailable\"");
    }
}
