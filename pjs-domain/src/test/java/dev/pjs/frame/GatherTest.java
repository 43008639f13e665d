package dev.pjs.frame;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/** A draft as one plain document. */
class GatherTest {
    private final CompletableFuture<String> slow = new CompletableFuture<>();
    private final Draft page = Draft.of("{\"a\":null,\"b\":1.50,\"c\":null}").with("/a", Late.value(slow, Draft::of));

    @Test
    void oneCallWaitsForAllThatIsLate() throws InterruptedException {
        Late inner = Late.value(completedFuture("[1e2]"), Draft::of);
        Late outer = Late.call(
                () -> slow.complete("\"é\""),
                task -> new Thread(task).start(),
                done -> Draft.of("{\"d\":null}").with("/d", inner));

        assertThat(page.with("/c", outer).gather()).hasToString("{\"a\":\"é\",\"b\":1.50,\"c\":{\"d\":[1e2]}}");
    }

    @Test
    void theFirstFailureIsThrownWithItsCauseAndCancelsTheRest() {
        IOException cause = new IOException("no database");
        Late failing = Late.call(
                () -> {
                    throw cause;
                },
                Runnable::run,
                (String json) -> Draft.of(json));

        assertThatThrownBy(page.with("/c", failing)::gather)
                .hasMessage("the part '/c' could not be produced")
                .isInstanceOfSatisfying(PartFailedException.class, failure -> {
                    assertThat(failure.getCause()).isSameAs(cause);
                    assertThat(failure.path()).hasToString("/c");
                    assertThat(failure.code()).isEqualTo("part_failed");
                });
        assertThat(slow).isCancelled();
    }

    @Test
    void aRootThatTakesTooLongFails() {
        Draft root = Draft.of("null").with("", Late.value(slow, Draft::of).timeout(Duration.ofMillis(1)));

        assertThatThrownBy(root::gather)
                .hasMessage("the document took too long")
                .hasCauseInstanceOf(TimeoutException.class);
    }

    @Test
    void anInterruptCancelsTheLateValues() {
        Thread.currentThread().interrupt();

        assertThatThrownBy(page::gather).isInstanceOf(InterruptedException.class);
        assertThat(slow).isCancelled();
    }

    @Test
    void noThreadWaitsForTheFuture() {
        SubmissionPublisher<String> rows = new SubmissionPublisher<>(Runnable::run, 16);
        CompletableFuture<Document> whole =
                Pjs.of().stream(page.with("/c", Late.rows(rows, Draft::of))).gather(Runnable::run);

        rows.submit("1");
        slow.complete("true");
        rows.submit("2");
        assertThat(whole).isNotDone();
        rows.close();

        assertThat(whole.getNow(null)).hasToString("{\"a\":true,\"b\":1.50,\"c\":[1,2]}");
    }

    @Test
    void cancellingTheFutureCancelsTheLateValues() {
        Pjs.of().stream(page).gather(Runnable::run).cancel(true);

        assertThat(slow).isCancelled();
    }

    @Test
    void closingTheStreamCancelsTheFuture() {
        LiveStream stream = Pjs.of().stream(page);
        CompletableFuture<Document> whole = stream.gather(Runnable::run);

        stream.close();

        assertThat(whole).isCancelled();
    }

    @Test
    void anExecutorThatRefusesFailsTheFuture() {
        CompletableFuture<Document> whole = Pjs.of().stream(page).gather(task -> {
            throw new RejectedExecutionException();
        });

        assertThatThrownBy(whole::join).hasCauseInstanceOf(RejectedExecutionException.class);
        assertThat(slow).isCancelled();
    }

    @Test
    void theLimitHoldsForTheWhole() {
        String part = '"' + "x".repeat(1500) + '"';
        slow.complete(part);
        Pjs small =
                Pjs.builder().limits(Limits.DEFAULT.withMaxDocumentBytes(2000)).build();

        CompletableFuture<Document> whole = small.stream(page.with("/c", Late.value(completedFuture(part), Draft::of)))
                .gather(Runnable::run);

        assertThatThrownBy(whole::join).hasCauseInstanceOf(LimitExceededException.class);
    }
}
