package dev.pjs.infrastructure.record.binary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Duration;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Struct;
import com.google.protobuf.TextFormat;
import com.google.protobuf.Timestamp;
import com.google.protobuf.util.JsonFormat;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.document.Node;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The library's own JSON parser says what each message should be. */
class ProtobufFormatTest {
    private static final String SHOP = """
            file { name: "shop.proto" package: "shop" syntax: "proto3"
              dependency: ["old.proto", "google/protobuf/any.proto", "google/protobuf/duration.proto",
                "google/protobuf/field_mask.proto", "google/protobuf/struct.proto", "google/protobuf/timestamp.proto",
                "google/protobuf/wrappers.proto"]
              enum_type { name: "State" value { name: "NEW" number: 0 } value { name: "PAID" number: 1 } }
              message_type { name: "Order"
                field { name: "order_id" number: 1 type: TYPE_INT64 }
                field { name: "count" number: 2 type: TYPE_SINT32 }
                field { name: "big" number: 3 type: TYPE_UINT64 }
                field { name: "small" number: 4 type: TYPE_FLOAT }
                field { name: "total" number: 5 type: TYPE_DOUBLE }
                field { name: "gift" number: 6 type: TYPE_BOOL }
                field { name: "raw" number: 7 type: TYPE_BYTES }
                field { name: "state" number: 8 type_name: ".shop.State" type: TYPE_ENUM }
                field { name: "codes" number: 9 type: TYPE_FIXED32 label: LABEL_REPEATED }
                field { name: "parts" number: 10 type_name: ".shop.Order" type: TYPE_MESSAGE label: LABEL_REPEATED }
                field { name: "notes" number: 11 type_name: ".shop.Order.NotesEntry" type: TYPE_MESSAGE label: LABEL_REPEATED }
                field { name: "card" number: 12 type: TYPE_STRING oneof_index: 0 }
                field { name: "cash" number: 13 type: TYPE_INT32 oneof_index: 0 }
                field { name: "at" number: 14 type_name: ".google.protobuf.Timestamp" type: TYPE_MESSAGE }
                field { name: "took" number: 15 type_name: ".google.protobuf.Duration" type: TYPE_MESSAGE }
                field { name: "mask" number: 16 type_name: ".google.protobuf.FieldMask" type: TYPE_MESSAGE }
                field { name: "free" number: 17 type_name: ".google.protobuf.Value" type: TYPE_MESSAGE }
                field { name: "boxed" number: 18 type_name: ".google.protobuf.Int32Value" type: TYPE_MESSAGE }
                field { name: "any" number: 19 type_name: ".google.protobuf.Any" type: TYPE_MESSAGE }
                field { name: "old" number: 20 type_name: ".old.Order" type: TYPE_MESSAGE }
                oneof_decl { name: "payment" }
                nested_type { name: "NotesEntry" options { map_entry: true }
                  field { name: "key" number: 1 type: TYPE_INT32 }
                  field { name: "value" number: 2 type: TYPE_STRING } } } }
            file { name: "old.proto" package: "old"
              message_type { name: "Order" field { name: "id" number: 1 type: TYPE_INT32 label: LABEL_REQUIRED }
                extension_range { start: 100 end: 101 } }
              extension { name: "ext" number: 100 type: TYPE_INT32 extendee: ".old.Order" }
              message_type { name: "Only" } }
            """;

    private final FileDescriptorSet set = TextFormat.parse(SHOP, FileDescriptorSet.class);
    private final ProtobufFormat orders = ProtobufFormat.of(set.toByteArray(), "shop.Order");

    ProtobufFormatTest() throws TextFormat.ParseException {}

    private static InputStream write(ProtobufFormat format, String... rows) throws IOException {
        return new ByteArrayInputStream(Outputs.whole(format, Scalar.JSON, List.of(rows)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{'orderId':9007199254740993,'count':-2147483648,'big':18446744073709551615,'gift':true}",
                "{'order_id':'-1','count':1e2,'small':0.1,'total':'19.90','state':'PAID','raw':'-_8'}",
                "{'small':'NaN','total':1e-300,'state':7,'raw':'AAE=','card':'ž🧭','cash':null}",
                "{'codes':[0,4294967295],'parts':[{},{'cash':0,'parts':null}],'notes':{'-1':'a','0':''}}",
                "{'at':'1969-12-31T23:59:59.5+01:00','took':'-1.000000001s','mask':'a.fooBar,b','boxed':0}",
                "{'free':null,'old':{'id':1}}",
                "{'free':{'a':[1.5,'x',null,{}]}}",
                "{'any':{'count':3,'@type':'t/shop.Order'}}",
                "{'any':{'@type':'t/google.protobuf.Duration','value':'2s'}}"
            })
    void aRowBecomesTheMessageOfProtobufsMapping(String row) throws IOException {
        String json = row.replace('\'', '"');
        Descriptor type = new MessageTypes(set.toByteArray(), "shop.Order").record();
        DynamicMessage.Builder expected = DynamicMessage.newBuilder(type);
        JsonFormat.parser()
                .usingTypeRegistry(
                        JsonFormat.TypeRegistry.newBuilder().add(type).build())
                .merge(json, expected);

        InputStream written = write(orders, json);
        DynamicMessage.Builder read = DynamicMessage.newBuilder(type);

        assertThat(read.mergeDelimitedFrom(written)).isTrue();
        assertThat(read.build()).isEqualTo(expected.build());
        assertThat(written).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {"late":1} | /late: shop.Order has no such field
            {"count":2.5} | /count: the sint32 field shop.Order.count cannot hold 2.5
            {"count":"042"} | /count:
            {"count":2147483648} | /count:
            {"big":-1} | /big:
            {"order_id":1e999999} | /order_id:
            {"small":16777217} | /small:
            {"small":1e39} | /small:
            {"total":9007199254740993} | /total:
            {"total":"9007199254740993"} | /total:
            {"card":42} | /card:
            {"card":"\\ud83e"} | /card: the text has half of a surrogate pair
            {"gift":"true"} | /gift:
            {"raw":"!"} | /raw:
            {"state":"LOST"} | /state:
            {"codes":1} | /codes:
            {"codes":[null]} | /codes/0:
            {"parts":[{"parts":[7]}]} | /parts/0/parts/0:
            {"notes":{"1.0":"a"}} | /notes/1.0:
            {"card":"a","cash":1} | /cash: another field of the oneof payment
            {"orderId":1,"order_id":2} | /order_id: this field was already given as orderId
            {"at":"2020-01-01T00:00:00.1234567891Z"} | /at:
            {"at":"2020-01-01T00:00Z"} | /at:
            {"[old.ext]":1} | /[old.ext]: shop.Order has no such field
            {"took":"1m"} | /took:
            {"free":[1e400]} | /free/0:
            {"any":{"@type":"t/shop.Gone"}} | /any:
            {"old":{}} | /old: required fields are missing: id
            """)
    void d3WhatAMessageWouldChangeIsRefused(String row, String error) {
        assertThatThrownBy(() -> write(orders, "{}", row))
                .isInstanceOf(RecordException.class)
                .hasMessageStartingWith("row 2, field " + error);
    }

    @Test
    void anExtensionIsNamedInBrackets() throws IOException {
        assertThat(write(ProtobufFormat.of(set.toByteArray(), "old.Order"), "{\"id\":1,\"[old.ext]\":2}"))
                .hasBinaryContent(HexFormat.of().parseHex("050801a00602"));
    }

    @Test
    void withoutDescriptorsARowIsAStructIfThatLosesNothing() throws IOException {
        String row = "{\"id\":1,\"meta\":{},\"list\":[0.1,\"042\",null,true,[]],\"\":\"🧭\"}";
        Struct.Builder expected = Struct.newBuilder();
        JsonFormat.parser().merge(row, expected);

        InputStream written = write(ProtobufFormat.of(), row, "{}");

        assertThat(Struct.parseDelimitedFrom(written)).isEqualTo(expected.build());
        assertThat(Struct.parseDelimitedFrom(written)).isEqualTo(Struct.getDefaultInstance());
        assertThat(written).isEmpty();
        assertThatThrownBy(() -> write(ProtobufFormat.of(), "{\"id\":9007199254740993}"))
                .hasMessage("row 1, field /id: a Struct's double cannot hold 9007199254740993;"
                        + " name a message type in a descriptor set");
        assertThatThrownBy(() -> write(ProtobufFormat.of(), "[1]")).hasMessage("row 1: a Struct cannot hold a list");
    }

    @Test
    void structsOfEveryLengthAreTheLibrarysBytes() throws IOException {
        for (int length : List.of(110, 16_360)) {
            for (int more = 0; more < 30; more++) {
                String row = "{\"\\u017e\\n\":[{\"ž\":\"" + "x".repeat(length + more) + "\"},-1.5e3],\"b\":false}";
                Struct.Builder expected = Struct.newBuilder();
                JsonFormat.parser().merge(row, expected);
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                expected.build().writeDelimitedTo(bytes);

                assertThat(write(ProtobufFormat.of(), row)).hasBinaryContent(bytes.toByteArray());
            }
        }
    }

    @Test
    void whatReadersWouldFindTooDeepIsRefused() {
        assertThatThrownBy(() -> write(orders, "{\"parts\":[".repeat(102) + "]}".repeat(102)))
                .hasMessageContaining("nested too deeply");
        assertThatThrownBy(() -> write(orders, "{\"free\":" + "[".repeat(60) + "]".repeat(60) + "}"))
                .hasMessageContaining("/free: messages are nested too deeply");
    }

    private record Generated(long number, Object object) implements Row {
        @Override
        public Node json() {
            throw new AssertionError("a message is written as it is");
        }

        @Override
        public byte[] bytes() {
            return json().toByteArray();
        }
    }

    @Test
    void generatedMessagesOfOneTypeAreWrittenAsTheyAre() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        RecordWriter writer = ProtobufFormat.of().open(out, WriterOptions.DEFAULT);
        Timestamp time = Timestamp.newBuilder().setSeconds(7).build();

        writer.write(new Generated(1, time));
        writer.flush();

        assertThat(Timestamp.parseDelimitedFrom(new ByteArrayInputStream(out.toByteArray())))
                .isEqualTo(time);
        assertThatThrownBy(() -> writer.write(new Generated(2, Duration.getDefaultInstance())))
                .hasMessage("row 2: it is a google.protobuf.Duration, but the stream is of google.protobuf.Timestamp");
    }

    @Test
    void d1AnAbortedStreamEndsInAMessageThatNoReaderTakes() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Outputs.begin(ProtobufFormat.of(), WriterOptions.DEFAULT, List.of("{\"a\":1}"), out)
                .abort("the source failed");
        InputStream written = new ByteArrayInputStream(out.toByteArray());

        assertThat(Struct.parseDelimitedFrom(written).getFieldsMap()).containsKey("a");
        assertThatThrownBy(() -> Struct.parseDelimitedFrom(written)).isInstanceOf(InvalidProtocolBufferException.class);
    }

    @Test
    void descriptorsAndNameAreCheckedAtOnce() throws IOException {
        assertThat(write(ProtobufFormat.of(set.toByteArray(), "Only"), "{}")).hasBinaryContent(new byte[] {0});
        assertThatThrownBy(() -> ProtobufFormat.of(set.toByteArray(), "Order"))
                .hasMessageContaining("[old.Order, shop.Order]");
        assertThatThrownBy(() ->
                        ProtobufFormat.of(set.toBuilder().removeFile(1).build().toByteArray(), "Order"))
                .hasMessageContaining("the import old.proto is missing");
        assertThatThrownBy(() -> ProtobufFormat.of("syntax = \"proto3\";".getBytes(StandardCharsets.UTF_8), "Order"))
                .hasMessageContaining("not a descriptor set");
    }
}
