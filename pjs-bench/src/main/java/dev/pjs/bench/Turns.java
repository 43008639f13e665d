package dev.pjs.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Times jobs of a millisecond or so in turns, so that a slow spell of the machine hits all alike. */
public final class Turns {
    private static final int LEAST_ROUNDS = 6;

    /** Keeps the JIT from dropping the work. */
    @SuppressWarnings("UnusedVariable")
    private static volatile @Nullable Object result;

    private Turns() {}

    /** The median time of each job. The first half of the rounds only warms up. */
    public static double[] medianNanos(List<Callable<?>> jobs, double seconds) throws Exception {
        List<long[]> rounds = new ArrayList<>();
        long end = System.nanoTime() + (long) (seconds * 1e9);
        while (rounds.size() < LEAST_ROUNDS || System.nanoTime() < end) {
            long[] round = new long[jobs.size()];
            for (int job = 0; job < round.length; job++) {
                long start = System.nanoTime();
                result = jobs.get(job).call();
                round[job] = System.nanoTime() - start;
            }
            rounds.add(round);
        }
        List<long[]> warm = rounds.subList(rounds.size() / 2, rounds.size());
        double[] medians = new double[jobs.size()];
        Arrays.setAll(medians, job ->
                (double) warm.stream().mapToLong(round -> round[job]).sorted().toArray()[warm.size() / 2]);
        return medians;
    }
}
