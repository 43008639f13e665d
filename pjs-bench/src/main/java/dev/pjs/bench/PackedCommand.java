package dev.pjs.bench;

import dev.pjs.Pjs;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.Reassembler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.zip.GZIPOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ./pjs bench packed}. */
@Command(name = "packed", description = "The size and speed of packed frames, beside plain frames and gzip.")
public final class PackedCommand implements Callable<Integer> {
    private static final String[] HEADINGS = {
        "",
        "Packed",
        "Gzip",
        "Both",
        "Both, to gzip",
        "Pack, MB/s",
        "Gzip, MB/s",
        "Read packed, MB/s",
        "Read plain, MB/s"
    };
    private static final int SIZES = 4;
    private static final int SPEEDS = 4;

    @Mixin
    private CorpusOption corpus = new CorpusOption();

    @Option(names = "--frame-bytes", paramLabel = "N", description = "Default: 16384.")
    private int frameBytes = Plan.DEFAULT_FRAME_BYTES;

    @Option(names = "--seconds", paramLabel = "N", description = "How long to measure speed for. Default: 20.")
    private double seconds = 20;

    @Parameters(paramLabel = "NAME", description = "The documents to measure. Default: those of the engine benchmark.")
    private List<String> chosen = new ArrayList<>();

    @Override
    public Integer call() throws Exception {
        List<Workload> workloads = new ArrayList<>(chosen.isEmpty() ? Workload.all(corpus.folder()) : List.of());
        for (String name : chosen) {
            workloads.add(Workload.load(corpus.folder(), name));
        }
        List<String> names = workloads.stream().map(workload -> workload.name).toList();
        List<double[]> rows = new ArrayList<>();
        List<Callable<?>> timed = new ArrayList<>();
        List<Integer> sizes = new ArrayList<>();
        for (Workload workload : workloads) {
            byte[] json = workload.json;
            Pjs.Builder pjs = Pjs.builder().frameBytes(frameBytes);
            Plan plain = pjs.build().plan(json);
            Plan packed = pjs.encoding(Encoding.PACKED).build().plan(json);
            List<byte[]> plainLines = linesOf(plain);
            List<byte[]> packedLines = linesOf(packed);
            if (!read(packedLines).equals(read(plainLines))) {
                throw new IllegalStateException("the packed frames of " + workload.name + " rebuild another document");
            }
            double size = write(plain, false);
            double gzip = write(plain, true);
            double both = write(packed, true);
            rows.add(Arrays.copyOf(
                    new double[] {write(packed, false) / size, gzip / size, both / size, both / gzip}, SIZES + SPEEDS));
            sizes.add((int) size);
            timed.addAll(List.of(
                    () -> write(packed, false),
                    () -> write(plain, true),
                    () -> receive(packedLines).document(),
                    () -> receive(plainLines).document()));
        }
        double[] nanos = InterleavedTimer.medianNanos(timed, seconds);
        for (int i = 0; i < nanos.length; i++) {
            rows.get(i / SPEEDS)[SIZES + i % SPEEDS] = 1000.0 * sizes.get(i / SPEEDS) / nanos[i];
        }
        print(names, rows);
        return 0;
    }

    private void print(List<String> names, List<double[]> rows) throws IOException {
        MarkdownTable table = new MarkdownTable(HEADINGS);
        for (int i = 0; i < rows.size(); i++) {
            table.add(cells(names.get(i), rows.get(i)));
        }
        double[] mean = new double[SIZES + SPEEDS];
        Arrays.setAll(
                mean,
                column -> Math.exp(rows.stream()
                        .mapToDouble(row -> Math.log(row[column]))
                        .average()
                        .orElseThrow()));
        table.add(cells("Geometric mean", mean));
        System.out.println(Machine.describe() + "; frames of " + frameBytes + " bytes");
        System.out.println("Sizes are multiples of the plain frames, and speeds count the bytes of those.");
        System.out.print("\n" + table);
    }

    private static String[] cells(String name, double[] row) {
        String[] cells = new String[HEADINGS.length];
        cells[0] = name;
        for (int i = 0; i < row.length; i++) {
            cells[i + 1] = i < SIZES ? MarkdownTable.format("%.2f", row[i]) : MarkdownTable.format("%.0f", row[i]);
        }
        return cells;
    }

    /** The length of the frames as NDJSON. Gzip has its default level, and is flushed after each frame. */
    private static int write(Plan plan, boolean gzip) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = gzip ? new GZIPOutputStream(bytes, 16 << 10, true) : bytes) {
            plan.writeTo(out);
        }
        return bytes.size();
    }

    private static List<byte[]> linesOf(Plan plan) {
        List<byte[]> lines = new ArrayList<>();
        plan.forEach(frame -> lines.add(frame.toByteArray()));
        return lines;
    }

    private static Reassembler receive(List<byte[]> lines) {
        Reassembler receiver = new Reassembler();
        lines.forEach(line -> receiver.accept(Frame.parse(line)));
        return receiver;
    }

    private static String read(List<byte[]> lines) {
        return receive(lines).document().toString();
    }
}
