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
        assertThat(Heap.retainedBytesPerCopy(8, () -> new byte[MEGABYTE])).isCloseTo(MEGABYTE, withinPercentage(5));
        assertThat(Heap.retainedBytesPerCopy(8, () -> new byte[MEGABYTE].length))
                .isLessThan(MEGABYTE / 20);
        assertThat(Heap.allocatedBy(() -> new byte[MEGABYTE])).isCloseTo(MEGABYTE, withinPercentage(5));
    }

    @Test
    void memoryThatOtherCodeFreesMeanwhileIsNotSubtracted() throws Exception {
        Queue<byte[]> leftovers = new ArrayDeque<>();
        for (int i = 0; i < 12; i++) {
            leftovers.add(new byte[MEGABYTE]);
        }

        long held = Heap.retainedBytesPerCopy(8, () -> {
            leftovers.poll();
            return new byte[MEGABYTE];
        });

        assertThat(held).isCloseTo(MEGABYTE, withinPercentage(5));
    }

    @Test
    void aHeapThatKeepsChangingGivesAnErrorAndNoFigure() {
        Queue<byte[]> leak = new ArrayDeque<>();

        assertThatIllegalStateException()
                .isThrownBy(() -> Heap.retainedBytesPerCopy(1, () -> leak.add(new byte[MEGABYTE])))
                .withMessageContaining("the rest of the heap changed");
    }

    @Test
    void aPlannedDocumentHoldsAtMostOneAndAHalfTimesItsSize() throws Exception {
        DocumentFootprint footprint = DocumentFootprint.of(SyntheticDocuments.people(2000));

        assertThat(footprint.planned()).isBetween(1.0, 1.5);
        assertThat(footprint.withRules()).isBetween(1.0, 1.5).isCloseTo(footprint.estimated(), withinPercentage(10));
        assertThat(footprint.jacksonTree()).isGreaterThan(3);
    }

    @Test
    void aReaderOfAMuchLargerDocumentCostsNoMore() throws Exception {
        ReaderFootprint small = readerOf(SyntheticDocuments.people(500));
        ReaderFootprint large = readerOf(SyntheticDocuments.people(15_000));

        assertThat(large.frames()).isGreaterThan(10 * small.frames());
        assertThat(large.held()).isLessThan(4096);
        assertThat(large.allocated() / large.frames()).isBetween(1L, 1024L);
    }

    private static ReaderFootprint readerOf(Workload workload) throws Exception {
        return ReaderFootprint.of(Pjs.builder().rules(workload.rules).build().plan(workload.json));
    }
}
