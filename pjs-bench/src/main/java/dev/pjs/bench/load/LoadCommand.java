package dev.pjs.bench.load;

import dev.pjs.bench.Machine;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ./pjs bench load}. */
@Command(
        name = "load",
        description = "Puts servers with a 256 MB heap under pressure, on loopback, and checks every answer.")
public final class LoadCommand implements Callable<Integer> {
    private static final List<LoadScenario> SCENARIOS = List.of(
            new SlowReaders(SlowReaders.Kind.PLAIN),
            new SlowReaders(SlowReaders.Kind.GZIP),
            new SlowReaders(SlowReaders.Kind.RESUMED),
            new Uploads(),
            new Failover(),
            new Watchers(false),
            new Watchers(true));

    @Parameters(paramLabel = "SCENARIO", description = "Some of those that --list prints. Default: all.")
    private List<String> names = List.of();

    @Option(names = "--list", description = "Prints the names of the scenarios.")
    private boolean list;

    @Option(
            names = "--quick",
            description = "A small version of each, which checks the answers but says little of speed.")
    private boolean quick;

    @Spec
    private CommandSpec command;

    /** For picocli. */
    public LoadCommand() {}

    @Override
    public Integer call() throws Exception {
        List<String> known = SCENARIOS.stream().map(LoadScenario::name).toList();
        if (list) {
            known.forEach(System.out::println);
            return 0;
        } else if (!known.containsAll(names)) {
            throw new ParameterException(
                    command.commandLine(), "scenarios: " + names + " (expected some of " + known + ")");
        }
        System.out.println(Machine.describe());
        for (String name : names.isEmpty() ? known : names) {
            System.out.println("\n" + SCENARIOS.get(known.indexOf(name)).run(quick));
        }
        return 0;
    }
}
