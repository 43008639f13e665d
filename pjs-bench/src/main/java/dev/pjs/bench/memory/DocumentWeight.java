package dev.pjs.bench.memory;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.Pjs;
import dev.pjs.bench.Workload;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;

/** What one document holds on to, as multiples of its minified size. A plan counts with its bytes and its index. */
record DocumentWeight(int minified, double planned, double withRules, double estimated, double jacksonTree) {
    private static final int BYTES_TO_WEIGH = 8 << 20;
    private static final int MOST_COPIES = 10_000;

    static DocumentWeight of(Workload workload) throws Exception {
        Pjs auto = Pjs.of();
        Pjs ruled = Pjs.builder().rules(workload.rules).build();
        workload.check(auto);
        workload.check(ruled);
        Plan plan = ruled.plan(workload.json);
        ObjectMapper jackson = new ObjectMapper();
        int minified = Document.of(workload.json).size();
        int copies = Math.min(MOST_COPIES, BYTES_TO_WEIGH / minified + 1);
        double size = minified;
        return new DocumentWeight(
                minified,
                Heap.heldByEach(copies, () -> auto.plan(workload.json)) / size,
                Heap.heldByEach(copies, () -> ruled.plan(workload.json)) / size,
                (plan.footprint() + plan.document().footprint()) / size,
                Heap.heldByEach(copies, () -> jackson.readTree(workload.json)) / size);
    }
}
