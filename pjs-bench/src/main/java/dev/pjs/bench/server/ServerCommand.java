package dev.pjs.bench.server;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.Machine;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.Workload;
import dev.pjs.frame.Frame;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.HdrHistogram.Histogram;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ./pjs bench server}. */
@Command(name = "server", description = "A cached 5 MB document on loopback, beside a bare Netty handler.")
public final class ServerCommand implements Callable<Integer> {
    private static final List<String> HEAP = List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch");
    private static final int CONNECTIONS = 4;
    private static final int ROUNDS = 7;
    private static final int GZIP_HEADER = 10;

    @Option(names = "--quick", description = "Half a minute, in place of a minute and a half.")
    private boolean quick;

    /** For picocli. */
    public ServerCommand() {}

    @Override
    public Integer call() throws Exception {
        System.out.println(
                Machine.describe() + "\n\n" + measure(Workload.dashboard(), Duration.ofMillis(quick ? 700 : 2000)));
        return 0;
    }

    /** The report. Measuring takes about 40 times {@code span}. */
    static String measure(Workload document, Duration span) throws Exception {
        ExpectedResponse reference = new ExpectedResponse(document);
        byte[] frames = ExpectedResponse.ndjson(reference.plan);
        Iterator<Frame> first = reference.plan.iterator();
        int toFirstPatch = first.next().size() + first.next().size() + 2;
        try (ChildServer pjs =
                        ChildServer.serving(List.of(document), HEAP, Map.of("PJS_RATE_LIMIT_PER_SECOND", "1000000"));
                ChildServer bare = ChildServer.running(
                        BareServer.class, List.of(new Workload("frames", frames, List.of())), HEAP, "frames")) {
            byte[] gzipped = reference.wire(pjs, "gzip");
            reference.warmUp(pjs, span.multipliedBy(8));
            String target = reference.target(pjs);
            Endpoint plain =
                    new Endpoint(pjs.uri(), target, "identity", ByteBuffer.wrap(reference.wire(pjs, "identity")));
            Endpoint gzip = new Endpoint(pjs.uri(), target, "gzip", ByteBuffer.wrap(gzipped));
            Endpoint peer = new Endpoint(bare.uri(), "/", "identity", ByteBuffer.wrap(frames));

            MarkdownTable times = new MarkdownTable("First patch, ms", "Requests", "Median", "99th percentile", "Most");
            addTimes(times, "PJS, gzip", gzip, gzippedLength(gzipped, toFirstPatch), span);
            addTimes(times, "PJS", plain, toFirstPatch, span);
            addTimes(times, "Bare Netty", peer, toFirstPatch, span);
            return format(
                    "%s, %,d bytes of frames\n\n%s\n\n%s",
                    document.name, frames.length, times, rates(plain, peer, span));
        }
    }

    private static void addTimes(MarkdownTable table, String name, Endpoint endpoint, int bytes, Duration span)
            throws IOException {
        endpoint.timeTo(bytes, span.multipliedBy(2)); // warms up
        Histogram times = endpoint.timeTo(bytes, span.multipliedBy(3));
        table.add(
                name,
                format("%,d", times.getTotalCount()),
                format("%.2f", times.getValueAtPercentile(50) / 1e6),
                format("%.2f", times.getValueAtPercentile(99) / 1e6),
                format("%.2f", times.getMaxValue() / 1e6));
    }

    /** Measures the two servers alternately, so that a temporary slowdown of the machine affects both. */
    private static MarkdownTable rates(Endpoint pjs, Endpoint peer, Duration span)
            throws InterruptedException, ExecutionException {
        double[] ours = new double[ROUNDS];
        double[] theirs = new double[ROUNDS];
        double[] ratios = new double[ROUNDS];
        for (int round = -2; round < ROUNDS; round++) {
            int slot = Math.max(0, round);
            ours[slot] = pjs.throughput(CONNECTIONS, span) / 1e6;
            theirs[slot] = peer.throughput(CONNECTIONS, span) / 1e6;
            ratios[slot] = ours[slot] / theirs[slot];
        }
        MarkdownTable table = new MarkdownTable("Throughput, uncompressed", "Median", "Least", "Most");
        addSpread(table, "PJS, MB/s", "%,.0f", ours);
        addSpread(table, "Bare Netty, MB/s", "%,.0f", theirs);
        addSpread(table, "Ratio", "%.2fx", ratios);
        return table;
    }

    @SuppressWarnings("FormatStringAnnotation") // its callers give constants
    private static void addSpread(MarkdownTable table, String name, String pattern, double[] values) {
        Arrays.sort(values);
        table.add(
                name,
                format(pattern, values[ROUNDS / 2]),
                format(pattern, values[0]),
                format(pattern, values[ROUNDS - 1]));
    }

    /** How many compressed bytes must arrive before the given number of bytes can be decoded. */
    private static int gzippedLength(byte[] gzipped, int plainBytes) throws DataFormatException {
        Inflater inflater = new Inflater(true);
        inflater.setInput(gzipped, GZIP_HEADER, gzipped.length - GZIP_HEADER);
        inflater.inflate(new byte[plainBytes]);
        int length = gzipped.length - inflater.getRemaining();
        inflater.end();
        return length;
    }
}
