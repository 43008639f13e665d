package dev.pjs.infrastructure.record.binary;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.WriterOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.util.Text;
import org.apache.arrow.vector.util.ValueVectorUtility;
import org.junit.jupiter.api.Test;

/** The reader is Arrow's own, whose vectors the writer does not use. */
class ArrowFormatTest extends ColumnarFormatContract {

    private record Content(String types, List<Integer> batches, List<JsonNode> rows) {}

    private static Content read(byte[] output) throws IOException {
        try (RootAllocator memory = new RootAllocator();
                ArrowStreamReader reader = new ArrowStreamReader(new ByteArrayInputStream(output), memory)) {
            VectorSchemaRoot batch = reader.getVectorSchemaRoot();
            Content content = new Content(batch.getSchema().toString(), new ArrayList<>(), new ArrayList<>());
            while (reader.loadNextBatch()) {
                // Not validateFull, which refuses a decimal that uses all of its precision.
                ValueVectorUtility.validate(batch);
                content.batches.add(batch.getRowCount());
                for (int row = 0; row < batch.getRowCount(); row++) {
                    content.rows.add(object(batch.getFieldVectors(), row));
                }
            }
            return content;
        }
    }

    private static JsonNode object(List<FieldVector> fields, int index) throws IOException {
        ObjectNode object = JSON.createObjectNode();
        for (FieldVector field : fields) {
            object.set(field.getName(), value(field, index));
        }
        return object;
    }

    private static JsonNode value(FieldVector vector, int index) throws IOException {
        if (vector.isNull(index)) {
            return NullNode.instance;
        } else if (vector instanceof StructVector) {
            return object(vector.getChildrenFromFields(), index);
        } else if (vector instanceof ListVector list) {
            ArrayNode array = JSON.createArrayNode();
            for (int i = list.getElementStartIndex(index); i < list.getElementEndIndex(index); i++) {
                array.add(value(list.getDataVector(), i));
            }
            return array;
        }
        Object value = vector.getObject(index);
        boolean json = "arrow.json".equals(vector.getField().getMetadata().get("ARROW:extension:name"));
        return value instanceof Text && !json
                ? JSON.getNodeFactory().textNode(value.toString())
                : JSON.readTree(value.toString());
    }

    @Override
    RecordFormat format(int bytes) {
        return ArrowFormat.of().withBatchBytes(bytes);
    }

    @Override
    List<JsonNode> rows(byte[] output) throws IOException {
        return read(output).rows;
    }

    @Override
    List<Integer> batches(byte[] output) throws IOException {
        return read(output).batches;
    }

    @Override
    String types(byte[] output) throws IOException {
        return read(output).types;
    }

    @Test
    void theTypesAreArrowsOwn() throws IOException {
        assertThat(types(Outputs.whole(ArrowFormat.of(), EVERY_TYPE, List.of())))
                .isEqualTo(
                        "Schema<flag: Bool, id: Int(64, true), ratio: FloatingPoint(DOUBLE), price: Decimal(9, 2, 128),"
                                + " name: Utf8, any: Utf8, lines: List<item: Struct<sum: Decimal(38, 4, 128)>>>");
    }

    @Test
    void anIdleSourceSendsWhatItHas() throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Outputs.begin(ArrowFormat.of(), WriterOptions.DEFAULT.withSchema(NUMBERED), numbered(1), out)
                .flush();

        assertRows(out.toByteArray(), numbered(1));
    }
}
