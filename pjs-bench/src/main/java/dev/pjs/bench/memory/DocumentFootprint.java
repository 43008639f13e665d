package dev.pjs.bench.memory;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.Pjs;
import dev.pjs.bench.Workload;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;

/** The heap that one document retains, in multiples of its minified size. A plan includes the document and its index. */
record DocumentFootprint(int minified, double planned, double withRules, double estimated, double jacksonTree) {
    private static final int BYTES_TO_MEASURE = 8 << 20;
    private static final int MAX_COPIES = 10_000;

    static DocumentFootprint of(Workload workload) throws Exception {
        Pjs auto = Pjs.of();
        Pjs ruled = Pjs.builder().rules(workload.rules).build();
        workload.check(auto);
        workload.check(ruled);
        Plan plan = ruled.plan(workload.json);
        ObjectMapper jackson = new ObjectMapper();
        int minified = Document.of(workload.json).size();
        int copies = Math.min(MAX_COPIES, BYTES_TO_MEASURE / minified + 1);
        double size = minified;
        return new DocumentFootprint(
                minified,
                Heap.retainedBytesPerCopy(copies, () -> auto.plan(workload.json)) / size,
                Heap.retainedBytesPerCopy(copies, () -> ruled.plan(workload.json)) / size,
                (plan.footprint() + plan.document().footprint()) / size,
                Heap.retainedBytesPerCopy(copies, () -> jackson.readTree(workload.json)) / size);
    }
}
