package dev.pjs.infrastructure.record.binary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.infrastructure.record.binary.ParquetFormat.Codec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The reader is DuckDB. */
class ParquetFormatTest extends ColumnarFormatContract {
    private static Connection duck;

    @TempDir
    Path folder;

    @BeforeAll
    static void connect() throws SQLException {
        duck = DriverManager.getConnection("jdbc:duckdb:;autoinstall_known_extensions=false");
    }

    @AfterAll
    static void disconnect() throws SQLException {
        duck.close();
    }

    /** The first column of a query in which {@code @} is the file. */
    private List<String> query(byte[] output, String sql) throws IOException, SQLException {
        Path file = Files.write(Files.createTempFile(folder, "rows", ".parquet"), output);
        List<String> values = new ArrayList<>();
        try (Statement statement = duck.createStatement();
                ResultSet result = statement.executeQuery(sql.replace("@", "'" + file + "'"))) {
            while (result.next()) {
                values.add(result.getString(1));
            }
        }
        return values;
    }

    @Override
    RecordFormat format(int bytes) {
        return ParquetFormat.of().withRowGroupBytes(bytes);
    }

    @Override
    List<JsonNode> rows(byte[] output) throws IOException, SQLException {
        List<JsonNode> rows = new ArrayList<>();
        for (String row : query(output, "select to_json(t) from read_parquet(@) t")) {
            rows.add(JSON.readTree(row));
        }
        return rows;
    }

    @Override
    List<Integer> batches(byte[] output) throws IOException, SQLException {
        return query(output, "select row_group_num_rows from parquet_metadata(@) order by row_group_id").stream()
                .map(Integer::valueOf)
                .toList();
    }

    @Override
    String types(byte[] output) throws IOException, SQLException {
        return String.join(", ", query(output, "select column_name || ' ' || column_type from (describe from @)"));
    }

    @Test
    void theTypesAreParquetsOwn() throws Exception {
        assertThat(types(Outputs.whole(ParquetFormat.of(), EVERY_TYPE, List.of())))
                .isEqualTo("flag BOOLEAN, id BIGINT, ratio DOUBLE, price DECIMAL(9,2), name VARCHAR, any JSON,"
                        + " lines STRUCT(sum DECIMAL(38,4))[]");
    }

    @ParameterizedTest
    @EnumSource
    void eachCodecWritesManyPagesWithStatistics(Codec codec) throws Exception {
        byte[] output = Outputs.whole(ParquetFormat.of().withCodec(codec), NUMBERED, numbered(50_000));

        assertThat(query(output, "select count(*) || ' ' || sum(n) from @")).containsExactly("50000 1249975000");
        assertThat(query(output, "select compression || ' ' || stats_max from parquet_metadata(@)"))
                .containsExactly((codec == Codec.NONE ? "UNCOMPRESSED" : codec.name()) + " 49999");
        assertThat(Codec.named(codec.name().toLowerCase(Locale.ROOT))).isEqualTo(codec);
    }

    @Test
    void shortenedStatisticsHideNoRow() throws Exception {
        List<String> rows = IntStream.range(0, 100)
                .mapToObj(i -> '"' + "ž".repeat(100) + i + '"')
                .toList();

        assertThat(query(
                        Outputs.whole(format(2000), Scalar.STRING, rows),
                        "select count(*) from @ where value = repeat('ž', 100) || '57'"))
                .containsExactly("1");
    }

    @Test
    void doublesHaveTheColumnOrderThatEveryReaderKnows() throws Exception {
        byte[] file = Outputs.whole(ParquetFormat.of(), Scalar.DOUBLE, List.of("1.5", "-2.5"));
        int footerBytes = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);

        assertThat(Util.readFileMetaData(new ByteArrayInputStream(file, file.length - 8 - footerBytes, footerBytes))
                        .getColumn_orders())
                .singleElement()
                .matches(order -> order.isSetTYPE_ORDER());
        assertThat(query(file, "select stats_min_value || ' ' || stats_max_value from parquet_metadata(@)"))
                .containsExactly("-2.5 1.5");
    }

    @Test
    void badOptionsAreRefusedAtOnce() {
        assertThatThrownBy(() -> Codec.named("lzo")).hasMessageContaining("expected snappy, gzip, zstd or none");
        assertThatThrownBy(() -> format(0)).hasMessageStartingWith("row_group_bytes: 0");
    }
}
