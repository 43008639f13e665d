package dev.pjs.infrastructure.redis;

import dev.pjs.application.request.Problem;
import io.lettuce.core.KeyValue;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Some fields of a stored hash, whose {@code format} has been checked. */
final class Fields {
    /** The version of all that is stored. Raise it when a node of the last version would misread something. */
    static final String FORMAT = "1";

    private final Map<String, byte[]> values;

    private Fields(Map<String, byte[]> values) {
        this.values = values;
    }

    /** The fields, or nothing if there is no such key. {@code what} names the hash in errors. */
    static Optional<Fields> read(Redis redis, String key, String what, String... names) {
        String[] wanted = Stream.concat(Stream.of("format"), Stream.of(names)).toArray(String[]::new);
        Map<String, byte[]> values = new HashMap<>();
        for (KeyValue<String, byte[]> field : redis.call(commands -> commands.hmget(key, wanted))) {
            field.ifHasValue(value -> values.put(field.getKey(), value));
        }
        if (!values.containsKey("format")) {
            return Optional.empty();
        }
        Fields fields = new Fields(values);
        checkFormat(what, fields.text("format"));
        return Optional.of(fields);
    }

    static void checkFormat(String what, String format) {
        if (!format.equals(FORMAT)) {
            throw unknownFormat(what, format);
        }
    }

    static Problem unknownFormat(String what, String format) {
        return new Problem(
                500,
                "unknown_format",
                what + " is stored in format " + format + ", and this node reads format " + FORMAT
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
