package dev.pjs.bench.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;

/** The synthetic rows that are measured: one block of different orders, repeated to any length. */
final class Orders {
    static final int BLOCK_ROWS = 20_000;

    static final RecordType SCHEMA = Struct.of(
            new Field("id", Scalar.INT64),
            new Field("customer", Scalar.STRING),
            new Field("total", Scalar.DOUBLE),
            new Field("paid", Scalar.BOOLEAN),
            new Field("placed", Scalar.STRING),
            new Field("ship", Struct.of(new Field("city", Scalar.STRING), new Field("floor", Scalar.INT64))),
            new Field("tags", new ListOf(Scalar.STRING)));

    private static final List<String> CITIES = List.of("Lisbon", "Kraków", "Osaka", "Nairobi", "São Paulo", "Perth");
    private static final List<String> TAGS = List.of("\"gift\"", "\"express\"", "\"fragile\"", "\"returned\"");
    private static final byte[] BLOCK = block();

    private Orders() {}

    /** One minified JSON array of the given number of blocks, generated as it is read. */
    static InputStream json(int blocks) {
        List<InputStream> parts = new ArrayList<>();
        for (int i = 0; i < blocks; i++) {
            parts.add(new ByteArrayInputStream(new byte[] {(byte) (i == 0 ? '[' : ',')}));
            parts.add(new ByteArrayInputStream(BLOCK));
        }
        parts.add(new ByteArrayInputStream(new byte[] {']'}));
        return new SequenceInputStream(Collections.enumeration(parts));
    }

    /** What the ids of one block add up to. */
    static long sumOfIds() {
        return (long) BLOCK_ROWS * (BLOCK_ROWS + 1) / 2;
    }

    static int bytesPerRow() {
        return BLOCK.length / BLOCK_ROWS;
    }

    private static byte[] block() {
        Random random = new Random(1);
        StringJoiner rows = new StringJoiner(",");
        for (int id = 1; id <= BLOCK_ROWS; id++) {
            int first = random.nextInt(TAGS.size());
            rows.add("{\"id\":" + id + ",\"customer\":\"customer" + random.nextInt(1_000_000)
                    + "@example.com\",\"total\":"
                    + random.nextInt(100_000) / 100.0 + ",\"paid\":" + random.nextBoolean() + ",\"placed\":\""
                    + Instant.ofEpochSecond(1_767_225_600L + random.nextInt(30_000_000)) + "\",\"ship\":{\"city\":\""
                    + CITIES.get(random.nextInt(CITIES.size())) + "\",\"floor\":" + random.nextInt(20) + "},\"tags\":["
                    + String.join(",", TAGS.subList(first, first + random.nextInt(TAGS.size() - first + 1))) + "]}");
        }
        return rows.toString().getBytes(UTF_8);
    }
}
