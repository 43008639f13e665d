package dev.pjs.bench.link;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.CorpusOption;
import dev.pjs.bench.Machine;
import dev.pjs.bench.ManualPage;
import dev.pjs.bench.SyntheticDocuments;
import dev.pjs.bench.Workload;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code ./pjs bench link}. */
@Command(
        name = "link",
        description = "First screen and whole document on slow links, beside plain JSON and a streaming parser.")
public final class LinkCommand implements Callable<Integer> {
    private static final int WARM_UP_ROUNDS = 3;

    @Mixin
    private CorpusOption corpus;

    @Option(names = "--rounds", paramLabel = "N", description = "Each takes about 25 s. Default: 3.")
    private int rounds = 3;

    @Option(names = "--chart", paramLabel = "FILE", description = "Draws an SVG chart there.")
    private @Nullable Path chart;

    @Option(names = "--update", paramLabel = "PAGE", description = "Rewrites the tables in this page of the manual.")
    private @Nullable Path update;

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws Exception {
        if (rounds < 1) {
            throw new ParameterException(command.commandLine(), "--rounds: " + rounds + " (expected 1 or more)");
        }
        ManualPage page = update == null ? null : new ManualPage(update, "link");
        List<Workload> workloads = new ArrayList<>(Workload.scenarios(corpus.folder()));
        Workload small = SyntheticDocuments.people(40);
        workloads.add(new Workload("small-table.json", small.json, small.rules));
        List<FirstScreenScenario> scenarios = new ArrayList<>();
        for (Workload workload : workloads) {
            scenarios.add(new FirstScreenScenario(workload));
        }

        StringBuilder text = new StringBuilder(Machine.describe() + "\n");
        System.out.print(text);
        List<LinkReport> reports = new ArrayList<>();
        try (ChildServer server = ChildServer.serving(workloads)) {
            LinkBenchmark race = new LinkBenchmark(server, scenarios);
            race.run(LinkProfile.UNTHROTTLED, WARM_UP_ROUNDS);
            for (LinkProfile wire : List.of(LinkProfile.SLOW, LinkProfile.FAST)) {
                LinkReport report = new LinkReport(wire, race.run(wire, rounds));
                reports.add(report);
                text.append('\n').append(report);
                System.out.print("\n" + report);
                if (!report.disturbed().isEmpty()) {
                    System.err.println(
                            "pjs: the machine was too busy to keep up with this link for " + report.disturbed());
                }
            }
        }
        if (page != null) {
            page.update(text.toString());
        }
        if (chart != null) {
            Files.writeString(chart, Chart.of(reports));
        }
        return 0;
    }
}
