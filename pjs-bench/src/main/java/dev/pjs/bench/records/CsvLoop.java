package dev.pjs.bench.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.util.List;

/** Hands each value to Jackson's CSV generator as it is parsed, trusting that the members come in order. */
final class CsvLoop implements BareLoop {
    private static final CsvFactory FACTORY = new CsvFactory().enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING);

    @Override
    public String format() {
        return "csv";
    }

    @Override
    public String library() {
        return "Jackson CSV";
    }

    @Override
    public void write(JsonParser orders, OutputStream out) throws IOException {
        StringWriter list = new StringWriter();
        try (CsvGenerator csv = FACTORY.createGenerator(out);
                JsonGenerator json = JsonLoop.MAPPER.createGenerator(list).setRootValueSeparator(null)) {
            csv.setSchema(CsvSchema.emptySchema().withLineSeparator("\r\n"));
            csv.writeStartArray();
            for (String heading :
                    List.of("id", "customer", "total", "paid", "placed", "ship.city", "ship.floor", "tags")) {
                csv.writeString(heading);
            }
            csv.writeEndArray();
            while (orders.nextToken() == JsonToken.START_OBJECT) {
                csv.writeStartArray();
                for (int depth = 1; depth > 0; ) {
                    switch (orders.nextValue()) {
                        case START_OBJECT -> depth++;
                        case END_OBJECT -> depth--;
                        case VALUE_STRING -> csv.writeString(orders.getText());
                        case START_ARRAY -> {
                            list.getBuffer().setLength(0);
                            JsonLoop.copy(orders, json);
                            json.flush();
                            csv.writeString(list.toString());
                        }
                        default -> csv.writeNumber(orders.getText());
                    }
                }
                csv.writeEndArray();
            }
        }
    }

    @Override
    public long sumOfIds(byte[] output) {
        return new String(output, UTF_8)
                .lines()
                .skip(1)
                .mapToLong(line -> Long.parseLong(line.substring(0, line.indexOf(','))))
                .sum();
    }

    @Override
    public boolean writesTheSameBytes() {
        return true;
    }
}
