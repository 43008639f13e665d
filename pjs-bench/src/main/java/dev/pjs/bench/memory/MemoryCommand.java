package dev.pjs.bench.memory;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.Pjs;
import dev.pjs.bench.CorpusOption;
import dev.pjs.bench.Machine;
import dev.pjs.bench.ManualPage;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.SyntheticDocuments;
import dev.pjs.bench.Workload;
import dev.pjs.frame.Plan;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ./pjs bench memory}. */
@Command(name = "memory", description = "The heap of a planned document beside Jackson's tree, and that of one reader.")
public final class MemoryCommand implements Callable<Integer> {
    private static final List<Integer> ROWS = List.of(2000, 20_000, 200_000);

    @Mixin
    private CorpusOption corpus;

    @Option(names = "--update", paramLabel = "PAGE", description = "Rewrites the tables in this page of the manual.")
    private @Nullable Path update;

    @Override
    public Integer call() throws Exception {
        ManualPage page = update == null ? null : new ManualPage(update, "memory");
        String text = Machine.describe() + "\n\n" + documents() + "\n" + readers();
        System.out.print(text);
        if (page != null) {
            page.update(text);
        }
        return 0;
    }

    private MarkdownTable documents() throws Exception {
        MarkdownTable table = new MarkdownTable(
                "Document", "Minified, KB", "Planned", "With rules", "Its `footprint()`", "Jackson's tree");
        for (Workload workload : Workload.scenarios(corpus.folder())) {
            DocumentFootprint footprint = DocumentFootprint.of(workload);
            table.add(
                    workload.label(),
                    format("%.0f", footprint.minified() / 1000.0),
                    format("%.2fx", footprint.planned()),
                    format("%.2fx", footprint.withRules()),
                    format("%.2fx", footprint.estimated()),
                    format("%.2fx", footprint.jacksonTree()));
        }
        return table;
    }

    private static MarkdownTable readers() throws Exception {
        MarkdownTable table = new MarkdownTable(
                "One reader of a table", "Frames", "Holds, bytes", "Allocates in all, bytes", "For each frame");
        for (int rows : ROWS) {
            Workload people = SyntheticDocuments.people(rows);
            Plan plan = Pjs.builder().rules(people.rules).build().plan(people.json);
            ReaderFootprint footprint = ReaderFootprint.of(plan);
            table.add(
                    format("%.1f MB", plan.document().size() / 1e6),
                    format("%d", footprint.frames()),
                    format("%d", footprint.held()),
                    format("%d", footprint.allocated()),
                    format("%d", footprint.allocated() / footprint.frames()));
        }
        return table;
    }
}
