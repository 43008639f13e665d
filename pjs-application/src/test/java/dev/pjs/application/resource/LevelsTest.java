package dev.pjs.application.resource;

import static dev.pjs.application.resource.Degradation.EMERGENCY;
import static dev.pjs.application.resource.Degradation.MINIMAL;
import static dev.pjs.application.resource.Degradation.NORMAL;
import static dev.pjs.application.resource.Degradation.REDUCED;
import static dev.pjs.application.resource.ScriptedProbe.MB;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.ResourceEvent.DegradationChanged;
import dev.pjs.application.resource.ResourceEvent.ResourceWarning;
import dev.pjs.application.resource.ResourceGuard.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How readings of memory and CPU become levels, warnings and events. */
class LevelsTest {
    private final ScriptedProbe probe = new ScriptedProbe();
    private ResourceGuard guard = probe.guard();

    private Degradation at(long megabytes) {
        probe.collected(megabytes, 0);
        return probe.run(guard, ResourceGuard.INTERVAL);
    }

    private List<Warning> warned() {
        return probe.events.stream()
                .filter(ResourceWarning.class::isInstance)
                .map(event -> ((ResourceWarning) event).warning())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "700, NORMAL,    1000, 1.0,  true,  true",
        "701, REDUCED,   500,  0.5,  true,  true",
        "850, REDUCED,   500,  0.5,  true,  true",
        "851, MINIMAL,   250,  0.25, false, true",
        "950, MINIMAL,   250,  0.25, false, true",
        "951, EMERGENCY, 250,  0.0,  false, false"
    })
    void eachLevelHasItsRangeAndItsEffects(
            long megabytes, Degradation level, int batch, double cache, boolean large, boolean ordinary) {
        guard = probe.guard("resource_budget.memory.soft_limit=100%");
        List<Double> shares = new ArrayList<>();
        guard.registerCache(shares::add);

        assertThat(at(megabytes)).isEqualTo(level);
        assertThat(level.batch(1000)).isEqualTo(batch);
        assertThat(shares).last().isEqualTo(cache);
        assertThat(catchThrowable(() -> guard.admit(Work.LARGE)) == null).isEqualTo(large);
        assertThat(catchThrowable(() -> guard.admit(Work.ORDINARY)) == null).isEqualTo(ordinary);
    }

    @Test
    void aRefusalNamesTheLimitItsValueAndItsSetting() {
        at(960);

        assertThatThrownBy(() -> guard.admit(Work.ORDINARY))
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.status()).isEqualTo(503))
                .hasMessage("no new work is taken, since memory is short, at 960 MB of 1000 MB:"
                        + " the limit is 95% (degradation.memory.emergency)");
    }

    @Test
    void aLevelEndsOnlyWellBelowItsThresholdAndEachChangeIsOneEvent() {
        assertThat(IntStream.of(710, 690, 710, 660, 960, 910, 890, 810, 790, 640, 690)
                        .mapToObj(this::at))
                .containsExactly(
                        REDUCED, REDUCED, REDUCED, REDUCED, EMERGENCY, EMERGENCY, MINIMAL, MINIMAL, REDUCED, NORMAL,
                        NORMAL);
        assertThat(probe.events)
                .filteredOn(DegradationChanged.class::isInstance)
                .map(event -> ((DegradationChanged) event).to())
                .containsExactly(REDUCED, EMERGENCY, MINIMAL, REDUCED, NORMAL);
    }

    @Test
    void garbageRaisesNoLevelEvenBetweenTheGuardsOwnCollections() {
        probe.pause = ofMillis(100);
        for (int i = 0; i < 400; i++) {
            probe.collected(100, 880);
            probe.run(guard, ResourceGuard.INTERVAL);
        }

        assertThat(probe.events).isEmpty();
        assertThat(probe.asked.get()).as("at most a tenth of 100 s").isBetween(1, 100);
    }

    @Test
    void aLevelRecoversThoughNoCollectionHappensByItself() {
        at(990);
        probe.reachable = 100 * MB;

        assertThat(probe.run(guard, ofSeconds(3))).isEqualTo(NORMAL);
        int collections = probe.asked.get();
        probe.run(guard, ofMinutes(5));
        assertThat(probe.asked).as("none while all is well").hasValue(collections);
    }

    @Test
    void aLastingShortageSpendsAHundredthOfTheTimeOnCollections() {
        probe.pause = ofSeconds(1);
        at(750);

        assertThat(probe.run(guard, ofSeconds(1000))).isEqualTo(REDUCED);
        assertThat(probe.asked.get()).isBetween(5, 11);
    }

    @Test
    void directBuffersCountWithTheHeapAndAgainstTheirOwnLimit() {
        probe.direct = 400 * MB;
        assertThat(at(460)).isEqualTo(MINIMAL);
        assertThat(guard.status().memoryBytes()).isEqualTo(860 * MB);

        probe.directLimit = 410 * MB;
        guard = probe.guard();
        assertThat(at(10)).isEqualTo(EMERGENCY);
    }

    @Test
    void theHardLimitIsTheLeastOfTheSettingAndTheContainerAndTheHeapKeepsItsOwn() {
        guard = probe.guard("resource_budget.memory.hard_limit=200MB");
        assertThat(at(180)).isEqualTo(MINIMAL);

        guard = probe.guard("resource_budget.memory.hard_limit=200%");
        probe.direct = 600 * MB;
        assertThat(at(600)).isEqualTo(NORMAL);
        assertThat(at(960)).isEqualTo(EMERGENCY);

        probe.processLimit = 500 * MB;
        assertThat(probe.guard().status().memoryLimit()).isEqualTo(500 * MB);
    }

    @Test
    void theSoftLimitWarnsOnceAndEmptiesTheCaches() {
        guard = probe.guard("resource_budget.memory.soft_limit=300MB");
        List<Double> shares = new ArrayList<>();
        guard.registerCache(shares::add);

        assertThat(IntStream.of(300, 301, 290, 310, 280).mapToObj(this::at)).containsOnly(NORMAL);
        assertThat(shares).containsExactly(1.0, 0.0, 1.0);
        assertThat(warned()).containsExactly(Warning.MEMORY_SOFT_LIMIT);
    }

    @Test
    void aRisingFloorIsGrowthAndASawtoothIsNot() {
        for (int i = 0; i < 1000; i++) {
            at(100 + i % 50 * 10);
        }
        assertThat(warned()).isEmpty();

        for (int i = 0; i < 360; i++) {
            at(100 + i * 3L / 2);
        }
        assertThat(warned()).containsExactly(Warning.MEMORY_GROWTH);
        probe.run(guard, ofMinutes(2));
        assertThat(guard.status().warnings()).isEmpty();
    }

    @Test
    void lastingLoadWarnsAndThrottlesOnlyIfAskedToWhileASpikeDoesNeither() {
        ResourceGuard throttling = new ScriptedProbe().guard("resource_budget.cpu.throttle=true");
        assertThat(throttling.bulkPause()).isZero();
        probe.cpu = 1;
        probe.run(guard, ofSeconds(5));
        assertThat(warned()).isEmpty();
        assertThat(probe.run(guard, ofMinutes(1))).isEqualTo(NORMAL);
        assertThat(warned()).containsExactly(Warning.CPU_HIGH, Warning.CPU_CRITICAL);
        assertThat(guard.bulkPause()).isZero();

        guard = probe.guard("resource_budget.cpu.throttle=true");
        List<Long> pauses = new ArrayList<>();
        for (double load : new double[] {0.84, 0.86, 0.96, 0.93, 0.83, 0.7}) {
            probe.cpu = load;
            probe.run(guard, ofMinutes(2));
            pauses.add(guard.bulkPause().toMillis());
        }
        assertThat(pauses).containsExactly(0L, 10L, 50L, 50L, 10L, 0L);
    }

    @ParameterizedTest
    @CsvSource({
        "degradation.memory.reduced=90%,        degradation.memory: expected reduced <= minimal",
        "degradation.disk.emergency=2GB,        degradation.disk: expected reduced >= minimal",
        "degradation.hysteresis=0.7,            degradation.hysteresis: expected less",
        "resource_budget.cpu.high=0.99,         resource_budget.cpu: expected high <= critical",
        "degradation.memory.reduced=70,         degradation.memory.reduced: '70' (expected a fraction",
        "degradation.memory.emergency=101%,     degradation.memory.emergency: '101%'",
        "resource_budget.memory.hard_limit=0%,  resource_budget.memory.hard_limit: '0%' (expected a size"
    })
    void aBadThresholdStopsTheStartAndNamesItself(String setting, String message) {
        assertThatThrownBy(() -> probe.guard(setting))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageStartingWith(message);
    }
}
