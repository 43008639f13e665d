package dev.pjs.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.document.Document;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Publishes the versions of a price list, and notes when each was sent. One thread publishes, and any may look up a version. */
final class PublishedVersions {
    static final String PATH = "/pjs/topics/prices";

    private static final int CHANGED_ROWS = 50;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Random random = new Random(1);
    private final String[] rows;
    private final Map<String, Integer> numbers = new ConcurrentHashMap<>();
    private final List<Long> sentAt = new CopyOnWriteArrayList<>();
    private String newest = "";
    private String newestVersion = "";

    /** A row has about 100 bytes. */
    PublishedVersions(int rowCount) {
        rows = new String[rowCount];
        for (int id = 0; id < rowCount; id++) {
            rows[id] = row(id);
        }
    }

    /** Changes some rows, and publishes the list on a node. */
    void publishNext(URI node) throws IOException, InterruptedException {
        random.ints(CHANGED_ROWS, 0, rows.length).forEach(id -> rows[id] = row(id));
        int number = sentAt.size();
        newest = "{\"number\":" + number + ",\"rows\":[" + String.join(",", rows) + "]}";
        byte[] body = newest.getBytes(UTF_8);
        newestVersion = Document.of(body).version();
        numbers.put(newestVersion, number);
        sentAt.add(System.nanoTime());
        HttpResponse<String> response = http.send(
                HttpRequest.newBuilder(node.resolve(PATH))
                        .PUT(HttpRequest.BodyPublishers.ofByteArray(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() != 200) {
            throw new IOException("a PUT was answered with " + response.statusCode() + ": " + response.body());
        }
    }

    /** Versions are numbered from 0. */
    int count() {
        return sentAt.size();
    }

    int numberOf(String version) throws IOException {
        Integer number = numbers.get(version);
        if (number == null) {
            throw new IOException("a watcher got the version '" + version + "', which was never published");
        }
        return number;
    }

    /** When the version's PUT began, by {@link System#nanoTime}. */
    long sentAt(int number) {
        return sentAt.get(number);
    }

    String newest() {
        return newest;
    }

    String newestVersion() {
        return newestVersion;
    }

    private String row(int id) {
        int symbol = id * 7919;
        return "{\"id\":" + id + ",\"symbol\":\"" + Integer.toString(symbol, 36) + "\",\"name\":\"Instrument " + symbol
                + "\",\"price\":" + random.nextInt(1000) + '.' + random.nextInt(100) + ",\"volume\":"
                + random.nextInt(1_000_000) + ",\"currency\":\"EUR\"}";
    }
}
