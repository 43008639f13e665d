package dev.pjs.bench.compression;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.Workload;
import dev.pjs.bench.server.ExpectedResponse;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPOutputStream;

/** What the real server sends to a browser, as frames and as plain JSON, beside {@code gzip -6} of the minified JSON. */
final class ResponseSizes {
    private static final int RECOMPRESSION_TIMEOUT_SECONDS = 120;

    private ResponseSizes() {}

    static MarkdownTable of(List<Workload> documents) throws IOException, InterruptedException {
        MarkdownTable table = new MarkdownTable(
                "Document",
                "`gzip -6`, KB",
                "Uncached: frames",
                "plain",
                "Cached: frames",
                "plain",
                "Urgent frames: gzip, bytes",
                "uncached",
                "cached");
        double[] logSums = new double[4];
        try (ChildServer caching = ChildServer.serving(documents);
                ChildServer live = ChildServer.serving(documents, List.of(), Map.of("PJS_DOCUMENT_MEMORY", "1"))) {
            for (Workload document : documents) {
                Plan plan = new ExpectedResponse(document).plan;
                byte[] frames = ExpectedResponse.ndjson(plan);
                byte[] plain = plan.document().root().toByteArray();
                List<Download> bodies = List.of(
                        new Download(asFrames(live, document), Download.BROWSER).checked(frames),
                        new Download(live.uriOf(document), Download.BROWSER).checked(plain),
                        recompressed(asFrames(caching, document)).checked(frames),
                        recompressed(caching.uriOf(document)).checked(plain));
                int gzip = gzipSize(plain);
                List<String> row = new ArrayList<>(List.of(document.label(), format("%.1f", gzip / 1e3)));
                for (int column = 0; column < logSums.length; column++) {
                    double ratio = bodies.get(column).size() / (double) gzip;
                    logSums[column] += Math.log(ratio);
                    row.add(format("%.2f", ratio));
                }
                int urgent = urgentBytes(plan, frames);
                Download inGzip = new Download(asFrames(live, document), "gzip");
                for (Download body : List.of(inGzip, bodies.get(0), bodies.get(2))) {
                    row.add(format("%,d", body.bytesToDecode(urgent)));
                }
                table.add(row.toArray(String[]::new));
            }
        }
        List<String> means = new ArrayList<>(List.of("Geometric mean", ""));
        for (double sum : logSums) {
            means.add(format("**%.2f**", Math.exp(sum / documents.size())));
        }
        means.addAll(List.of("", "", ""));
        table.add(means.toArray(String[]::new));
        return table;
    }

    private static URI asFrames(ChildServer server, Workload document) {
        return URI.create(server.uriOf(document) + "?format=ndjson");
    }

    /** Waits until the server has replaced its cached body, or has had ample time to. */
    private static Download recompressed(URI uri) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(RECOMPRESSION_TIMEOUT_SECONDS);
        Download first = new Download(uri, Download.BROWSER);
        Download latest = first;
        while (latest.size() == first.size() && System.nanoTime() - deadline < 0) {
            Thread.sleep(200);
            latest = new Download(uri, Download.BROWSER);
        }
        return latest;
    }

    /** The length of the lines that hold the skeleton and the patches of high priority. */
    private static int urgentBytes(Plan plan, byte[] frames) {
        int length = 0;
        for (int lines = plan.minPriority(Priority.HIGH).lastSeq(); lines > 0; length++) {
            lines -= frames[length] == '\n' ? 1 : 0;
        }
        return length;
    }

    private static int gzipSize(byte[] bytes) throws IOException {
        ByteArrayOutputStream coded = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(coded)) {
            gzip.write(bytes);
        }
        return coded.size();
    }
}
