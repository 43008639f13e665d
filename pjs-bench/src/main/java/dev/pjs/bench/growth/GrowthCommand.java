package dev.pjs.bench.growth;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.bench.InterleavedTimer;
import dev.pjs.bench.Machine;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.memory.Heap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ./pjs bench growth}. */
@Command(
        name = "growth",
        description = "The time and memory for ten times the document, in the sender and the receivers.")
public final class GrowthCommand implements Callable<Integer> {
    private static final int SCALE = 10;

    @Option(names = "--seconds", paramLabel = "N", description = "How long to measure time for. Default: 60.")
    private double seconds = 60;

    @Option(names = "--save", paramLabel = "DIR", description = "Only writes the documents and their frames there.")
    private @Nullable Path folder;

    @Override
    public Integer call() throws Exception {
        if (folder != null) {
            save(folder);
            return 0;
        }
        List<GrowthCase> subjects = new ArrayList<>();
        try {
            for (Shape shape : Shape.values()) {
                subjects.add(new GrowthCase(shape.json(1)));
                subjects.add(new GrowthCase(shape.json(SCALE)));
            }
            MarkdownTable table = measure(subjects);
            System.out.println(Machine.describe());
            System.out.println("Time / memory for the larger document, as multiples of those for the smaller.");
            System.out.print("\n" + table);
        } finally {
            subjects.forEach(GrowthCase::close);
        }
        return 0;
    }

    /** The subjects are in pairs: the smaller and the larger document of each shape. */
    private MarkdownTable measure(List<GrowthCase> subjects) throws Exception {
        List<Callable<?>> jobs = new ArrayList<>();
        subjects.forEach(subject -> jobs.addAll(subject.jobs()));
        double[] nanos = InterleavedTimer.minNanos(jobs, seconds);
        int parties = jobs.size() / subjects.size();
        MarkdownTable table =
                new MarkdownTable("", "MB", "Frames", "Sender", "`Reassembler`", "`LiveDocument`", "Jackson");
        int pair = 0;
        for (Shape shape : Shape.values()) {
            GrowthCase large = subjects.get(pair + 1);
            List<String> cells = new ArrayList<>(List.of(
                    shape.toString(),
                    format("%.1f", large.json.length / 1e6),
                    format("%.1f", (double) large.frames.length / subjects.get(pair).frames.length)));
            for (int one = pair * parties; one < (pair + 1) * parties; one++) {
                int ten = one + parties;
                double memory = (double) Heap.retainedBytesPerCopy(1, jobs.get(ten))
                        / Heap.retainedBytesPerCopy(SCALE, jobs.get(one));
                cells.add(format("%.1f / %.1f", nanos[ten] / nanos[one], memory));
            }
            table.add(cells.toArray(String[]::new));
            pair += 2;
        }
        return table;
    }

    private static void save(Path folder) throws IOException {
        Files.createDirectories(folder);
        for (Shape shape : Shape.values()) {
            for (int scale : new int[] {1, SCALE}) {
                byte[] json = shape.json(scale);
                Files.write(folder.resolve(shape + "." + scale + ".json"), json);
                Files.write(folder.resolve(shape + "." + scale + ".ndjson"), GrowthCase.framesOf(json));
            }
        }
    }
}
