package dev.pjs.bench.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;

/** Copies Jackson's tokens, with no tree, as lines or as one array. It is also the baseline for {@code text} and {@code pjs}. */
record JsonLoop(String format) implements BareLoop {
    static final ObjectMapper MAPPER = new ObjectMapper();

    @Override
    public String library() {
        return "Jackson, token by token";
    }

    @Override
    public void write(JsonParser orders, OutputStream out) throws IOException {
        try (JsonGenerator json = MAPPER.createGenerator(out).setRootValueSeparator(null)) {
            if (format.equals("json")) {
                copy(orders, json);
                json.writeRaw('\n');
                return;
            }
            while (orders.nextToken() != JsonToken.END_ARRAY) {
                copy(orders, json);
                json.writeRaw('\n');
            }
        }
    }

    /** Numbers are copied as text, which is exact, and quicker than parsing and printing them. */
    static void copy(JsonParser from, JsonGenerator to) throws IOException {
        int depth = 0;
        do {
            JsonToken token = from.currentToken();
            if (token.isNumeric()) {
                to.writeNumber(from.getTextCharacters(), from.getTextOffset(), from.getTextLength());
            } else {
                to.copyCurrentEvent(from);
            }
            depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        } while (depth > 0 && from.nextToken() != null);
    }

    @Override
    public long sumOfIds(byte[] output) throws IOException {
        long sum = 0;
        for (String line : new String(output, UTF_8).lines().toList()) {
            for (JsonNode id : MAPPER.readTree(line).findValues("id")) {
                sum += id.longValue();
            }
        }
        return sum;
    }

    @Override
    public boolean writesTheSameBytes() {
        return !format.equals("pjs");
    }
}
