package dev.pjs.bench;

import dev.pjs.Pjs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "engine",
        description = "Indexing and encoding in one thread, beside Jackson, fastjson2 and simdjson-java.")
public final class EngineCommand implements Callable<Integer> {
    @Option(
            names = "--corpus",
            paramLabel = "DIR",
            description = "A folder of .json files. Default: generated documents.")
    private String corpus = "";

    @Option(names = "--quick", description = "Under a minute, in place of two or three.")
    private boolean quick;

    @Option(names = "--json", description = "Prints one JSON object.")
    private boolean json;

    @Option(names = "--scanner", paramLabel = "swar|vector", description = "Default: vector, from JDK 21 on.")
    private String scanner = Runtime.version().feature() >= 21 ? "vector" : "swar";

    @Option(names = "--small", description = "Two documents of 43 and 351 bytes, in place of any others.")
    private boolean small;

    @Override
    public Integer call() throws IOException, RunnerException {
        corpus = small ? Workload.SMALL : corpus;
        List<EngineReport.Subject> subjects = new ArrayList<>();
        for (Workload workload : Workload.all(corpus)) {
            workload.check(Pjs.of());
            workload.check(Pjs.builder().rules(workload.rules).build());
            subjects.add(new EngineReport.Subject(workload.name, workload.json.length, !workload.rules.isEmpty()));
        }
        List<Contender> contenders = EngineBenchmark.contenders();
        // JMH passes on what the forked JVM prints, such as its warning of the incubating vector module.
        OutputFormat messages = OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT);
        double[] nanos = new Runner(options(subjects.size() * contenders.size()), messages)
                .runSingle().getBenchmarkResults().stream()
                        .flatMap(fork -> fork.getIterationResults().stream())
                        .mapToDouble(iteration -> iteration.getPrimaryResult().getScore())
                        .toArray();
        EngineReport report = new EngineReport(subjects, contenders, nanos);
        System.out.println(json ? report.toJson(scanner) : report.toTable(scanner));
        return 0;
    }

    private Options options(int iterationsARound) {
        int warmUpRounds = 3;
        int rounds = quick ? 3 : 9;
        TimeValue each = TimeValue.milliseconds(
                (quick ? 20_000L : 100_000L) / ((long) (warmUpRounds + rounds) * iterationsARound) + 1);
        return new OptionsBuilder()
                .include(EngineBenchmark.class.getName())
                .param("corpus", corpus)
                .forks(1)
                // Page faults in a growing heap would slow the other libraries, which allocate more, by up to ten
                // times.
                .jvmArgs(
                        "-Xms2g",
                        "-Xmx2g",
                        "-XX:+AlwaysPreTouch",
                        "-XX:+IgnoreUnrecognizedVMOptions",
                        "--sun-misc-unsafe-memory-access=allow",
                        // The JVM warns of the incubating module, so it is left out where nothing can use it.
                        Runtime.version().feature() >= 21
                                ? "--add-modules=jdk.incubator.vector"
                                : "--add-modules=java.se",
                        "-Dpjs.scanner=" + scanner)
                .warmupIterations(warmUpRounds * iterationsARound)
                .warmupTime(each)
                .measurementIterations(rounds * iterationsARound)
                .measurementTime(each)
                .shouldFailOnError(true)
                .build();
    }
}
