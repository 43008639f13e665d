package dev.pjs.bench.records;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Builds a {@code Struct} from Jackson's tokens, and writes it. */
final class ProtobufLoop implements BareLoop {

    @Override
    public String format() {
        return "protobuf";
    }

    @Override
    public String library() {
        return "protobuf-java's Struct";
    }

    @Override
    public void write(JsonParser orders, OutputStream out) throws IOException {
        CodedOutputStream coded = CodedOutputStream.newInstance(out);
        while (orders.nextToken() == JsonToken.START_OBJECT) {
            coded.writeMessageNoTag(struct(orders));
        }
        coded.flush();
    }

    private static Struct struct(JsonParser json) throws IOException {
        Struct.Builder struct = Struct.newBuilder();
        while (json.nextValue() != JsonToken.END_OBJECT) {
            struct.putFields(json.currentName(), value(json));
        }
        return struct.build();
    }

    private static Value value(JsonParser json) throws IOException {
        Value.Builder value = Value.newBuilder();
        switch (json.currentToken()) {
            case START_OBJECT -> value.setStructValue(struct(json));
            case START_ARRAY -> {
                ListValue.Builder list = ListValue.newBuilder();
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    list.addValues(value(json));
                }
                value.setListValue(list);
            }
            case VALUE_STRING -> value.setStringValue(json.getText());
            case VALUE_TRUE, VALUE_FALSE -> value.setBoolValue(json.getBooleanValue());
            default -> value.setNumberValue(json.getDoubleValue());
        }
        return value.build();
    }

    @Override
    public long sumOfIds(byte[] output) throws IOException {
        long sum = 0;
        for (InputStream in = new ByteArrayInputStream(output); in.available() > 0; ) {
            sum += (long) Struct.parseDelimitedFrom(in).getFieldsOrThrow("id").getNumberValue();
        }
        return sum;
    }

    @Override
    public boolean writesTheSameBytes() {
        return true;
    }
}
