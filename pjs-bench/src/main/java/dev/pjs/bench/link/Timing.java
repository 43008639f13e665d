package dev.pjs.bench.link;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** Seconds from sending a request, and the bytes that came back. */
record Timing(double firstScreen, double whole, double bytes) {
    /** The median of each figure. */
    static Timing median(List<Timing> all) {
        return new Timing(median(all, Timing::firstScreen), median(all, Timing::whole), median(all, Timing::bytes));
    }

    private static double median(List<Timing> all, ToDoubleFunction<Timing> figure) {
        double[] sorted = all.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
