package dev.pjs.bench.load;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.bench.ChildServer;
import dev.pjs.bench.MarkdownTable;
import dev.pjs.bench.SyntheticDocuments;
import dev.pjs.bench.Workload;
import dev.pjs.bench.server.ExpectedResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** 200 uploads of 30 MB at once, to {@code /pjs/encode}. None waits for {@code 100 Continue}. */
final class Uploads implements LoadScenario {
    private static final int ROWS_PER_MEGABYTE = 4815;

    @Override
    public String name() {
        return "uploads";
    }

    @Override
    public String run(boolean small) throws Exception {
        int count = small ? 12 : 200;
        Workload rows = SyntheticDocuments.people(ROWS_PER_MEGABYTE * (small ? 6 : 30));
        ByteBuffer body =
                ByteBuffer.allocateDirect(rows.json.length).put(rows.json).flip();
        ByteBuffer frames = ByteBuffer.wrap(
                ExpectedResponse.ndjson(new ExpectedResponse(new Workload(rows.name, rows.json, List.of())).plan));
        try (ChildServer server = ChildServer.serving(List.of(), SMALL_HEAP, Map.of());
                ClientGroup crowd = new ClientGroup(server.uri())) {
            HealthProbe health = new HealthProbe(server.uri());
            List<VerifyingClient.Outcome> outcomes = health.during(() -> upload(count, crowd, body, frames));
            int streamed = Collections.frequency(outcomes, VerifyingClient.Outcome.EVERY_BYTE);
            if (streamed == 0) {
                throw new IOException("the server refused every upload");
            }
            int tries = 1;
            while (upload(1, crowd, body, frames).contains(VerifyingClient.Outcome.ASKED_TO_RETRY)) {
                if (++tries > 30) {
                    throw new IOException("the server still refuses a single upload, half a minute later");
                }
                Thread.sleep(1000);
            }
            MarkdownTable table = new MarkdownTable(name(), "");
            table.add("Uploads at once", format("%d of %.1f MB", count, body.remaining() / 1e6));
            table.add("Got every byte of their stream", Integer.toString(streamed));
            table.add("Got 503 with Retry-After", Integer.toString(count - streamed));
            table.add("Tries for one more afterwards", Integer.toString(tries));
            table.add("Health, 99th percentile, ms", health.at(99));
            return table.toString();
        }
    }

    private static List<VerifyingClient.Outcome> upload(
            int count, ClientGroup crowd, ByteBuffer body, ByteBuffer frames) throws Exception {
        List<VerifyingClient> clients = Stream.generate(
                        () -> new VerifyingClient(VerifyingClient.request("/pjs/encode", "identity", body), frames))
                .limit(count)
                .toList();
        clients.forEach(client -> crowd.add(client, channel -> {}));
        return ClientGroup.await(clients.stream().map(client -> client.outcome).toList());
    }
}
