package dev.pjs.examples;

import dev.pjs.application.record.RecordCounts;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.examples.JdbcExport.Order;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.record.RecordSink;
import dev.pjs.infrastructure.record.Records;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The short programs of the manual's page on records. */
public final class RecordSnippets {
    private RecordSnippets() {}

    /** Converts one file to another. */
    public static RecordCounts convert(Path folder) throws IOException {
        RecordCounts counts =
                Records.read(folder.resolve("shop.json")).at("/orders").writeTo(folder.resolve("orders.csv.gz"));
        return counts;
    }

    /** Writes records that the caller pushes one at a time. */
    public static void push(List<Order> page, Path file) throws IOException {
        try (RecordSink sink = RecordSink.open(file).schema(Order.class)) {
            for (Order order : page) {
                sink.write(order);
            }
            sink.finish();
        }
    }

    /** Reads records from a server. */
    public static BigDecimal turnover(URI url) {
        try (Stream<Order> orders = PjsClient.of().records(url, Order.class)) {
            return orders.map(Order::total).reduce(BigDecimal.ZERO, BigDecimal::add);
        }
    }

    /** A format of one's own: JSON text sequences (RFC 7464). */
    public record JsonSeq(String name, String mediaType) implements RecordFormat {
        /** The constructor that {@code ServiceLoader} needs. */
        public JsonSeq() {
            this("json-seq", "application/json-seq");
        }

        @Override
        public RecordWriter open(OutputStream out, WriterOptions options) {
            return new RecordWriter() {
                @Override
                public void write(Row row) throws IOException {
                    out.write(0x1E);
                    out.write(row.json().toByteArray());
                    out.write('\n');
                }

                @Override
                public void abort(String reason) throws IOException {
                    out.write(new byte[] {0x1E, '{'}); // a record that never ends
                }
            };
        }
    }
}
