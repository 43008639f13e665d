package dev.pjs.bench.updates;

import static dev.pjs.bench.MarkdownTable.format;
import static dev.pjs.bench.updates.VersionPair.gzipped;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.Pjs;
import dev.pjs.bench.InterleavedTimer;
import dev.pjs.bench.Machine;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.Workload;
import dev.pjs.document.Document;
import dev.pjs.document.Node;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Update;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ./pjs bench updates}. */
@Command(name = "updates", description = "The size and speed of updates, beside zjsonpatch and zstd with a dictionary.")
public final class UpdatesCommand implements Callable<Integer> {
    /** The tables that it prints. */
    enum Table {
        sizes,
        speed,
        growth,
        dashboard
    }

    /** zjsonpatch takes quadratic time on long arrays, so the timed documents have this fraction of the rows. */
    private static final int TIMED_DIVISOR = 10;

    private static final int GROWTH_ROUNDS = 3;

    @Option(
            names = "--versions",
            paramLabel = "DIR",
            description = "Also measures the 1.json and 2.json of each folder in DIR.")
    private @Nullable Path versions;

    @Option(
            names = "--only",
            paramLabel = "TABLE",
            split = ",",
            description = "Some of: ${COMPLETION-CANDIDATES}. Default: all.")
    private Set<Table> tables = EnumSet.noneOf(Table.class);

    @Option(names = "--seconds", paramLabel = "N", description = "How long to time each table for. Default: 16.")
    private double seconds = 16;

    @Override
    public Integer call() throws Exception {
        System.out.println(Machine.describe());
        for (Table table : tables.isEmpty() ? EnumSet.allOf(Table.class) : tables) {
            MarkdownTable figures = switch (table) {
                case sizes -> sizes();
                case speed -> speed();
                case growth -> growth();
                case dashboard -> dashboard();
            };
            System.out.print("\n" + figures);
        }
        return 0;
    }

    private List<VersionPair> pairs(int divisor) throws IOException {
        List<VersionPair> pairs = new ArrayList<>(SyntheticChanges.all(divisor));
        pairs.addAll(versions == null ? List.of() : VersionPair.readAll(versions));
        for (VersionPair pair : pairs) {
            pair.verify(Encoding.PLAIN);
            pair.verify(Encoding.PACKED);
        }
        return pairs;
    }

    private MarkdownTable sizes() throws IOException {
        MarkdownTable table =
                new MarkdownTable("Bytes after gzip", "Whole", "Update", "Packed", "zstd -19", "Update, to zstd");
        for (VersionPair pair : pairs(1)) {
            int plain = gzipped(pair.frames(Encoding.PLAIN));
            int zstd = pair.zstd(19).length;
            table.add(
                    pair.name + (pair.update(Encoding.PLAIN).fallback().isPresent() ? " (a whole load)" : ""),
                    format("%,d", gzipped(pair.after)),
                    format("%,d", plain),
                    format("%,d", gzipped(pair.frames(Encoding.PACKED))),
                    format("%,d", zstd),
                    format("%.2fx", (double) plain / zstd));
        }
        return table;
    }

    private MarkdownTable speed() throws Exception {
        List<VersionPair> pairs = pairs(TIMED_DIVISOR);
        List<Callable<?>> jobs = new ArrayList<>();
        pairs.forEach(pair -> jobs.addAll(List.of(() -> pair.frames(Encoding.PLAIN), () -> pair.zstd(3))));
        double[] nanos = InterleavedTimer.minNanos(jobs, seconds / 2);
        InterleavedTimer.minNanos(List.of(pairs.get(1)::jsonPatch, pairs.get(2)::jsonPatch), seconds / 8); // warms up
        MarkdownTable table = new MarkdownTable(
                "", "PJS, ms", "bytes", "zjsonpatch, ms", "bytes", "zstd -3, ms", "bytes", "Faster than zjsonpatch");
        double logSum = 0;
        for (int i = 0; i < pairs.size(); i++) {
            VersionPair pair = pairs.get(i);
            // Apart from the rotation, in which a run of a second would leave the others no time to warm up.
            double peer = InterleavedTimer.minNanos(List.of(pair::jsonPatch), seconds / 4 / pairs.size())[0];
            logSum += Math.log(peer / nanos[2 * i]);
            table.add(
                    pair.name,
                    format("%.2f", nanos[2 * i] / 1e6),
                    format("%,d", gzipped(pair.frames(Encoding.PLAIN))),
                    format("%.2f", peer / 1e6),
                    format("%,d", gzipped(pair.jsonPatch().toString().getBytes(UTF_8))),
                    format("%.2f", nanos[2 * i + 1] / 1e6),
                    format("%,d", pair.zstd(3).length),
                    format("%.1fx", peer / nanos[2 * i]));
        }
        table.add("Geometric mean", "", "", "", "", "", "", format("**%.1fx**", Math.exp(logSum / pairs.size())));
        return table;
    }

    private static MarkdownTable growth() {
        MarkdownTable table = new MarkdownTable("Rows", "100,000, ms", "1,000,000, ms", "Growth");
        for (String order : List.of("equal", "reversed", "shuffled")) {
            List<VersionPair> pairs = List.of(reordered(order, 100_000), reordered(order, 1_000_000));
            pairs.get(0).verify(Encoding.PLAIN);
            double[] nanos = {Double.MAX_VALUE, Double.MAX_VALUE};
            for (int run = 0; run < 2 * GROWTH_ROUNDS; run++) {
                long start = System.nanoTime();
                if (pairs.get(run % 2).update(Encoding.PLAIN).fallback().isPresent()) {
                    throw new IllegalStateException(order + " rows were sent as a whole load");
                }
                nanos[run % 2] = Math.min(nanos[run % 2], (double) (System.nanoTime() - start));
            }
            table.add(
                    order,
                    format("%.0f", nanos[0] / 1e6),
                    format("%.0f", nanos[1] / 1e6),
                    format("%.1fx", nanos[1] / nanos[0]));
        }
        return table;
    }

    /** Equal rows get another one at each end and in the middle, so that comparing bytes does not settle it. */
    private static VersionPair reordered(String order, int length) {
        boolean equal = order.equals("equal");
        List<String> rows = SyntheticChanges.list(length, i -> "{\"id\":" + (equal ? 0 : i) + ",\"state\":\"open\"}");
        String before = SyntheticChanges.array(rows);
        switch (order) {
            case "equal" -> List.of(length, length / 2, 0).forEach(at -> rows.add(at, "{}"));
            case "reversed" -> Collections.reverse(rows);
            default -> Collections.shuffle(rows, new Random(1));
        }
        return new VersionPair(order, before, SyntheticChanges.array(rows));
    }

    /** What a publisher does for each version: it has indexed and hashed the base before. */
    private MarkdownTable dashboard() throws Exception {
        Document base = Document.of(Workload.dashboard().json);
        byte[] changed = base.toString().getBytes(UTF_8);
        for (int quarter = 1; quarter <= 3; quarter++) {
            int digit = numberAfter(base, quarter * (base.size() / 4)).end() - 1;
            changed[digit] = (byte) (changed[digit] == '1' ? '2' : '1');
        }
        Pjs pjs = Pjs.of();
        Document next = Document.of(changed);
        Update update = pjs.update(base, next);
        int[] bytes = {0};
        update.forEach(frame -> bytes[0] += frame.size() + 1);
        double[] nanos = InterleavedTimer.medianNanos(
                List.of(
                        () -> Document.of(changed),
                        () -> pjs.update(base, next),
                        () -> pjs.update(base, Document.of(changed))),
                seconds / 2);
        MarkdownTable table = new MarkdownTable(
                "", "Bytes, without gzip", "Index, ms", "Compare, ms", "Index, hash and compare, ms", "To index");
        table.add(
                "Three values of the dashboard",
                format("%d", bytes[0]),
                format("%.2f", nanos[0] / 1e6),
                format("%.2f", nanos[1] / 1e6),
                format("%.2f", nanos[2] / 1e6),
                format("**%.1fx**", nanos[2] / nanos[0]));
        return table;
    }

    private static Node numberAfter(Document document, int offset) {
        Node value = document.root();
        while (value != null && (value.kind() != Node.Kind.NUMBER || value.start() < offset)) {
            value = value.hasChildren() && value.end() > offset ? value.firstChild() : value.following();
        }
        if (value == null) {
            throw new IllegalStateException("the dashboard has no number after byte " + offset);
        }
        return value;
    }
}
