package dev.pjs.bench.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.FieldType;

/** Sets each value in Arrow's vectors as it is parsed, trusting that the members come in order. */
final class ArrowLoop implements BareLoop {
    /** About 1 MiB. */
    private static final int BATCH_ROWS = 10_000;

    @Override
    public String format() {
        return "arrow";
    }

    @Override
    public String library() {
        return "Arrow vectors";
    }

    @Override
    public void write(JsonParser orders, OutputStream out) throws IOException {
        try (RootAllocator memory = new RootAllocator()) {
            BigIntVector id = new BigIntVector("id", memory);
            VarCharVector customer = new VarCharVector("customer", memory);
            Float8Vector total = new Float8Vector("total", memory);
            BitVector paid = new BitVector("paid", memory);
            VarCharVector placed = new VarCharVector("placed", memory);
            StructVector ship = StructVector.empty("ship", memory);
            VarCharVector city = ship.addOrGet("city", nullable(MinorType.VARCHAR), VarCharVector.class);
            BigIntVector floor = ship.addOrGet("floor", nullable(MinorType.BIGINT), BigIntVector.class);
            ListVector tags = ListVector.empty("tags", memory);
            VarCharVector tag = tags.<VarCharVector>addOrGetVector(nullable(MinorType.VARCHAR))
                    .getVector();
            try (VectorSchemaRoot batch = VectorSchemaRoot.of(id, customer, total, paid, placed, ship, tags);
                    ArrowStreamWriter stream = new ArrowStreamWriter(batch, null, out)) {
                batch.allocateNew();
                for (orders.nextToken(); orders.currentToken() == JsonToken.START_OBJECT; ) {
                    int row = 0;
                    for (; row < BATCH_ROWS && orders.currentToken() == JsonToken.START_OBJECT; row++) {
                        id.setSafe(row, next(orders).getLongValue());
                        customer.setSafe(row, next(orders).getText().getBytes(UTF_8));
                        total.setSafe(row, next(orders).getDoubleValue());
                        paid.setSafe(row, next(orders).getBooleanValue() ? 1 : 0);
                        placed.setSafe(row, next(orders).getText().getBytes(UTF_8));
                        next(orders);
                        ship.setIndexDefined(row);
                        city.setSafe(row, next(orders).getText().getBytes(UTF_8));
                        floor.setSafe(row, next(orders).getLongValue());
                        next(next(orders));
                        int first = tags.startNewValue(row);
                        int count = 0;
                        while (orders.nextToken() != JsonToken.END_ARRAY) {
                            tag.setSafe(first + count++, orders.getText().getBytes(UTF_8));
                        }
                        tags.endValue(row, count);
                        next(next(orders));
                    }
                    batch.setRowCount(row);
                    stream.writeBatch();
                    batch.getFieldVectors().forEach(vector -> vector.reset());
                }
            }
        }
    }

    static JsonParser next(JsonParser parser) throws IOException {
        parser.nextValue();
        return parser;
    }

    private static FieldType nullable(MinorType type) {
        return FieldType.nullable(type.getType());
    }

    @Override
    public long sumOfIds(byte[] output) throws IOException {
        long sum = 0;
        try (RootAllocator memory = new RootAllocator();
                ArrowStreamReader reader = new ArrowStreamReader(new ByteArrayInputStream(output), memory)) {
            while (reader.loadNextBatch()) {
                BigIntVector ids = (BigIntVector) reader.getVectorSchemaRoot().getVector("id");
                for (int i = 0; i < ids.getValueCount(); i++) {
                    sum += ids.get(i);
                }
            }
        }
        return sum;
    }
}
