package dev.pjs.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Times jobs of about a millisecond in rotation, so that a temporary slowdown of the machine affects all equally. */
public final class InterleavedTimer {
    private static final int MIN_ROUNDS = 6;

    /** Keeps the JIT from dropping the work. */
    @SuppressWarnings("UnusedVariable")
    private static volatile @Nullable Object result;

    private InterleavedTimer() {}

    /** The median time of each job. The first half of the rounds only warms up. */
    public static double[] medianNanos(List<Callable<?>> jobs, double seconds) throws Exception {
        return nanosAt(0.5, jobs, seconds);
    }

    /** The minimum time of each job, for jobs so long that most runs include a garbage collection pause. */
    public static double[] minNanos(List<Callable<?>> jobs, double seconds) throws Exception {
        return nanosAt(0, jobs, seconds);
    }

    private static double[] nanosAt(double quantile, List<Callable<?>> jobs, double seconds) throws Exception {
        List<long[]> rounds = new ArrayList<>();
        long end = System.nanoTime() + (long) (seconds * 1e9);
        while (rounds.size() < MIN_ROUNDS || System.nanoTime() < end) {
            long[] round = new long[jobs.size()];
            for (int job = 0; job < round.length; job++) {
                long start = System.nanoTime();
                result = jobs.get(job).call();
                round[job] = System.nanoTime() - start;
            }
            rounds.add(round);
        }
        List<long[]> warm = rounds.subList(rounds.size() / 2, rounds.size());
        double[] nanos = new double[jobs.size()];
        Arrays.setAll(nanos, job -> (double)
                warm.stream().mapToLong(round -> round[job]).sorted().toArray()[(int) (quantile * warm.size())]);
        return nanos;
    }
}
