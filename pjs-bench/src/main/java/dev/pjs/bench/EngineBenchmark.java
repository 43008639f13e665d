package dev.pjs.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Each JMH iteration times the next contender on the next document, round after round in one JVM. So the JIT tunes the code
 * for all documents and not for one, and a machine that slows down for a while slows all contenders alike.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class EngineBenchmark {
    /** A folder, or empty for generated documents. */
    @Param("")
    public String corpus;

    private final List<Callable<Object>> round = new ArrayList<>();
    private Callable<Object> current = () -> this;
    private int iteration;

    static List<Contender> contenders() {
        return Arrays.stream(Contender.values()).filter(Contender::isSupported).toList();
    }

    /** A round has all contenders on the first document, then all on the second, and so on. */
    @Setup(Level.Trial)
    public void prepare() throws IOException, ReflectiveOperationException {
        for (Workload workload : Workload.all(corpus)) {
            for (Contender contender : contenders()) {
                round.add(contender.prepare(workload));
            }
        }
    }

    @Setup(Level.Iteration)
    public void advance() {
        current = round.get(iteration++ % round.size());
    }

    @Benchmark
    public Object run() throws Exception {
        return current.call();
    }
}
