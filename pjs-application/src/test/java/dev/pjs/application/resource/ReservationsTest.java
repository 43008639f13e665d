package dev.pjs.application.resource;

import static dev.pjs.application.resource.ScriptedProbe.MB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.priority.Ranking;
import dev.pjs.priority.Rule;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

/** Jobs never get more memory together than there is. */
class ReservationsTest {
    private final ScriptedProbe probe = new ScriptedProbe();
    private final ResourceGuard guard = probe.guard("resource_budget.memory.wait=10m");

    private static void assertRefused(int status, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.status()).isEqualTo(status))
                .hasMessageContaining("(resource_budget.memory.hard_limit");
    }

    private void assertFree(long megabytes) {
        assertRefused(503, () -> guard.reserveNow(megabytes * MB + 1, "a job"));
        guard.reserveNow(megabytes * MB, "a job").close();
    }

    @Test
    void whatCouldNeverFitIsRefusedAtOnceWithItsSize() {
        guard.reserve(950 * MB, "the document").close();

        assertRefused(413, () -> guard.reserve(950 * MB + 1, "the document"));
        assertThatThrownBy(() -> guard.checkFits(2000 * MB, "the document"))
                .hasMessageContainingAll("the document needs about 2000 MB", "the limit is 1000000000");
        assertThat(probe.asked).hasValue(0);
    }

    @Test
    void whatJobsTakeHoldLeaveAndFreeCountsUntilACollectionHasSeenIt() {
        probe.collected(100, 0);
        probe.direct = 50 * MB;
        Reservation job = guard.reserve(200 * MB, "a job");
        // With another job under way, a new one must also leave one and a half times its size free.
        assertFree(240);

        job.hold(50 * MB);
        assertFree(650);
        probe.collected(150, 0);
        assertFree(650);

        job.closeRetaining(20 * MB);
        job.close();
        assertFree(780);
        assertThat(guard.reservedBytes()).isZero();
    }

    @Test
    void garbageGoesFirstAndThenTheCaches() {
        probe.collected(500, 400);
        guard.registerCache(share -> probe.reachable = share == 0 ? 200 * MB : probe.reachable);

        guard.reserve(400 * MB, "a job").close();
        assertThat(probe.reachable).isEqualTo(500 * MB);
        guard.reserve(700 * MB, "a job").close();
        assertThat(probe.reachable).isEqualTo(200 * MB);
        assertRefused(503, () -> guard.reserve(800 * MB, "a job that waiting would not help"));
    }

    @Test
    void aJobWaitsForAnotherButNotForEver() throws Exception {
        Reservation first = guard.reserve(600 * MB, "a job");
        var second = CompletableFuture.supplyAsync(() -> guard.reserve(600 * MB, "a job"));
        while (probe.asked.get() < 3) {
            Thread.sleep(1);
        }
        assertThat(second).isNotDone();
        first.close();
        second.get().close();

        ResourceGuard impatient = probe.guard("resource_budget.memory.wait=20ms");
        impatient.reserve(600 * MB, "a job");
        assertRefused(503, () -> impatient.reserve(600 * MB, "a job"));
    }

    @Test
    void onlyAFewThreadsWait() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        CompletionService<Void> jobs = new ExecutorCompletionService<>(threads);
        Reservation first = guard.reserve(600 * MB, "a job");
        for (int i = 0; i < 5; i++) {
            Future<Void> unused =
                    jobs.submit(() -> guard.reserve(600 * MB, "a job").close(), null);
        }
        threads.shutdown();

        assertThatThrownBy(jobs.take()::get).hasMessageContaining("more than is free");
        first.close();
        for (int i = 0; i < 4; i++) {
            jobs.take().get();
        }
    }

    @Test
    void aPlanIsJudgedByWhatItsRulesSelect() {
        ResourceGuard small = probe.guard("resource_budget.memory.hard_limit=20MB");
        Document rows = Document.of("[" + "[1,2],".repeat(99_999) + "[1,2]]");
        List<Rule> oneRun = List.of(Rule.parse("$[*]=high"));
        List<Rule> everyRow = List.of(Rule.parse("$[*][0]=high"));

        assertThat(Ranking.countSelections(rows, oneRun)).isEqualTo(1);
        assertThat(small.plan(rows, oneRun, Pjs.of("$[*]=high")::plan).document())
                .isSameAs(rows);
        assertThatThrownBy(() -> small.plan(rows, everyRow, Pjs.of("$[*][0]=high")::plan))
                .hasMessageStartingWith("the plan, whose rules select 100000 places, needs about");
        assertThat(small.reservedBytes()).isZero();
    }
}
