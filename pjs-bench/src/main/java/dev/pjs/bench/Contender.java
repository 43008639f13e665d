package dev.pjs.bench;

import com.alibaba.fastjson2.JSON;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Iterator;
import java.util.concurrent.Callable;

/** An operation that the engine benchmark times, by PJS or another library. Each starts from a document's bytes. */
public enum Contender {
    INDEX("PJS: validate and index"),
    FIRST_PATCH("PJS: bytes to first patch"),
    ENCODE("PJS: bytes to last frame, auto"),
    ENCODE_RULES("PJS: the same with rules"),
    JACKSON_TREE("Jackson readTree"),
    JACKSON_ROUNDTRIP("Jackson readTree and write"),
    JACKSON_SKIP("Jackson token skip"),
    FASTJSON2_PARSE("fastjson2 parse"),
    FASTJSON2_VALID("fastjson2 isValid"),
    SIMDJSON_JAVA("simdjson-java parse");

    final String label;

    Contender(String label) {
        this.label = label;
    }

    boolean isSupported() {
        return this != SIMDJSON_JAVA || Runtime.version().feature() >= 24;
    }

    /** The work to time. */
    Callable<Object> prepare(Workload workload) throws IOException, ReflectiveOperationException {
        byte[] json = workload.json;
        ObjectMapper jackson = new ObjectMapper();
        return switch (this) {
            case INDEX -> () -> Document.of(json);
            case FIRST_PATCH -> {
                Pjs pjs = Pjs.of();
                yield () -> {
                    Iterator<Frame> frames = pjs.plan(json).iterator();
                    return new byte[][] {
                        frames.next().toByteArray(), frames.next().toByteArray()
                    };
                };
            }
            case ENCODE, ENCODE_RULES -> {
                Pjs pjs = this == ENCODE
                        ? Pjs.of()
                        : Pjs.builder().rules(workload.rules).build();
                yield () -> {
                    Sink sink = new Sink();
                    pjs.plan(json).writeTo(sink);
                    return sink.sum;
                };
            }
            case JACKSON_TREE -> () -> jackson.readTree(json);
            case JACKSON_ROUNDTRIP ->
                () -> {
                    Sink sink = new Sink();
                    jackson.writeValue(sink, jackson.readTree(json));
                    return sink.sum;
                };
            case JACKSON_SKIP ->
                () -> {
                    try (JsonParser parser = jackson.createParser(json)) {
                        parser.nextToken();
                        return parser.skipChildren().currentLocation();
                    }
                };
            case FASTJSON2_PARSE -> () -> JSON.parse(json);
            case FASTJSON2_VALID -> () -> JSON.isValid(json);
            case SIMDJSON_JAVA -> {
                // By reflection, since its classes are too new for this module's compiler.
                Class<?> type = Class.forName("org.simdjson.SimdJsonParser");
                Object parser = type.getConstructor(int.class, int.class).newInstance(2 * json.length + 1024, 1024);
                Method parse = type.getMethod("parse", byte[].class, int.class);
                byte[] padded = Arrays.copyOf(json, json.length + 64); // or it would make such a copy each time
                yield () -> parse.invoke(parser, padded, json.length);
            }
        };
    }

    /** Discards its output, but reads it first so that the JIT cannot eliminate the writes. */
    private static final class Sink extends OutputStream {
        int sum;

        @Override
        public void write(int b) {
            sum += b;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            sum += length == 0 ? 0 : bytes[offset + length / 2];
        }
    }
}
