package dev.pjs.bench.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;

/** A synthetic log of web events as JSON Lines, with 17 columns of mixed types, no two rows alike. */
final class Events {
    private static final List<String> KINDS = List.of("view", "click", "search", "cart", "purchase");
    private static final List<String> COUNTRIES = List.of("PT", "PL", "JP", "KE", "BR", "AU", "US", "DE");
    private static final List<String> CITIES = List.of("Lisbon", "Kraków", "Osaka", "Nairobi", "São Paulo", "Perth");
    private static final List<String> WORDS =
            List.of("red", "wool", "socks,", "\\\"large\\\"", "with", "gift", "wrap", "for", "two");

    private Events() {}

    /** Writes about so many bytes, and returns the number of rows. Their ids count from 1. */
    static long write(Path file, long bytes) throws IOException {
        Random random = new Random(1);
        long rows = 0;
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
            for (long written = 0; written < bytes; ) {
                byte[] line = row(++rows, random).getBytes(UTF_8);
                out.write(line);
                written += line.length;
            }
        }
        return rows;
    }

    private static String row(long id, Random random) {
        return "{\"id\":" + id
                + ",\"at\":\"" + Instant.ofEpochMilli(1_767_225_600_000L + id * 997)
                + "\",\"session\":\"" + new UUID(random.nextLong(), random.nextLong())
                + "\",\"user\":" + random.nextInt(1_000_000)
                + ",\"email\":\"user" + random.nextInt(1_000_000)
                + "@example.com\",\"kind\":\"" + pick(KINDS, random)
                + "\",\"path\":\"/products/" + random.nextInt(5000)
                + "\",\"country\":\"" + pick(COUNTRIES, random)
                + "\",\"city\":\"" + pick(CITIES, random)
                + "\",\"lat\":" + (random.nextInt(180_000_000) - 90_000_000) / 1e6
                + ",\"lon\":" + (random.nextInt(360_000_000) - 180_000_000) / 1e6
                + ",\"price\":" + random.nextInt(100_000) / 100.0
                + ",\"count\":" + random.nextInt(10)
                + ",\"mobile\":" + random.nextBoolean()
                + ",\"coupon\":" + (random.nextInt(5) == 0 ? "\"SAVE" + random.nextInt(50) + '"' : "null")
                + ",\"note\":\"" + pick(WORDS, random) + ' ' + pick(WORDS, random) + ' ' + pick(WORDS, random)
                + "\",\"tags\":[\"" + pick(KINDS, random) + "\",\"" + pick(COUNTRIES, random) + "\"]}\n";
    }

    private static String pick(List<String> values, Random random) {
        return values.get(random.nextInt(values.size()));
    }
}
