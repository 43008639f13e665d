package dev.pjs.infrastructure.redis;

import dev.pjs.application.request.Problem;
import io.lettuce.core.KeyValue;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Some fields of a stored hash, whose {@code format} has been checked. */
final class StoredHash {
    /** The version of the stored format. Raise it when a node of the previous version would misread something. */
    static final String FORMAT = "1";

    private final Map<String, byte[]> values;

    private StoredHash(Map<String, byte[]> values) {
        this.values = values;
    }

    /**
     * Reads the named fields, or returns empty if there is no such key. {@code description} names the hash in errors.
     */
    static Optional<StoredHash> read(RedisConnection redis, String key, String description, String... names) {
        String[] wanted = Stream.concat(Stream.of("format"), Stream.of(names)).toArray(String[]::new);
        Map<String, byte[]> values = new HashMap<>();
        for (KeyValue<String, byte[]> field : redis.call(commands -> commands.hmget(key, wanted))) {
            field.ifHasValue(value -> values.put(field.getKey(), value));
        }
        if (!values.containsKey("format")) {
            return Optional.empty();
        }
        StoredHash fields = new StoredHash(values);
        checkFormat(description, fields.text("format"));
        return Optional.of(fields);
    }

    static void checkFormat(String description, String format) {
        if (!format.equals(FORMAT)) {
            throw unknownFormat(description, format);
        }
    }

    static Problem unknownFormat(String description, String format) {
        return new Problem(
                500,
                "unknown_format",
                description + " is stored in format " + format + ", and this node reads format " + FORMAT
                        + "; run one version of PJS on all nodes, or give each version a redis.key_prefix of its own");
    }

    byte[] bytes(String name) {
        byte[] value = values.get(name);
        if (value == null) {
            throw new IllegalStateException("a hash in Redis is damaged: it has no field '" + name + "'");
        }
        return value;
    }

    String text(String name) {
        return new String(bytes(name), StandardCharsets.UTF_8);
    }

    long number(String name) {
        return Long.parseLong(text(name));
    }
}
