package dev.pjs.bench.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pjs.Pjs;
import dev.pjs.bench.SyntheticDocuments;
import dev.pjs.bench.Workload;
import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class MemoryBenchmarkTest {
    private static final int MEGABYTE = 1 << 20;

    @Test
    void theScalesCountWhatIsKeptAndNotWhatIsDropped() throws Exception {
        assertThat(Heap.heldByEach(8, () -> new byte[MEGABYTE])).isCloseTo(MEGABYTE, withinPercentage(5));
        assertThat(Heap.heldByEach(8, () -> new byte[MEGABYTE].length)).isLessThan(MEGABYTE / 20);
        assertThat(Heap.allocatedBy(() -> new byte[MEGABYTE])).isCloseTo(MEGABYTE, withinPercentage(5));
    }

    @Test
    void memoryThatOtherCodeFreesMeanwhileIsNotSubtracted() throws Exception {
        Queue<byte[]> leftovers = new ArrayDeque<>();
        for (int i = 0; i < 12; i++) {
            leftovers.add(new byte[MEGABYTE]);
        }

        long held = Heap.heldByEach(8, () -> {
            leftovers.poll();
            return new byte[MEGABYTE];
        });

        assertThat(held).isCloseTo(MEGABYTE, withinPercentage(5));
    }

    @Test
    void aHeapThatKeepsChangingGivesAnErrorAndNoFigure() {
        Queue<byte[]> leak = new ArrayDeque<>();

        assertThatIllegalStateException()
                .isThrownBy(() -> Heap.heldByEach(1, () -> leak.add(new byte[MEGABYTE])))
                .withMessageContaining("the rest of the heap changed");
    }

    @Test
    void aPlannedDocumentHoldsAtMostOneAndAHalfTimesItsSize() throws Exception {
        DocumentWeight weight = DocumentWeight.of(SyntheticDocuments.people(2000));

        assertThat(weight.planned()).isBetween(1.0, 1.5);
        assertThat(weight.withRules()).isBetween(1.0, 1.5).isCloseTo(weight.estimated(), withinPercentage(10));
        assertThat(weight.jacksonTree()).isGreaterThan(3);
    }

    @Test
    void aReaderOfAMuchLargerDocumentCostsNoMore() throws Exception {
        ReaderWeight small = readerOf(SyntheticDocuments.people(500));
        ReaderWeight large = readerOf(SyntheticDocuments.people(15_000));

        assertThat(large.frames()).isGreaterThan(10 * small.frames());
        assertThat(large.held()).isLessThan(4096);
        assertThat(large.allocated() / large.frames()).isBetween(1L, 1024L);
    }

    private static ReaderWeight readerOf(Workload workload) throws Exception {
        return ReaderWeight.of(Pjs.builder().rules(workload.rules).build().plan(workload.json));
    }
}
