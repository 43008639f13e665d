package dev.pjs.infrastructure.record;

import static dev.pjs.infrastructure.record.Texts.bytes;
import static dev.pjs.infrastructure.record.Texts.ndjson;
import static dev.pjs.infrastructure.record.Texts.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.Row;
import dev.pjs.application.record.RowReader;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.record.binary.ArrowFormat;
import dev.pjs.infrastructure.record.binary.ParquetFormat;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.util.ByteArrayReadableSeekableByteChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dates, times, UUIDs, bytes and decimals, as DuckDB and Arrow's own reader see them. */
class LogicalTypesTest {
    private static final String ID = "f81d4fae-7dec-11d0-a765-00a0c91e6bf6";

    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Visit(
            LocalDate day,
            LocalTime time,
            LocalDateTime local,
            OffsetDateTime at,
            UUID id,
            byte[] raw,
            BigDecimal sum) {}

    private static final Visit VISIT = new Visit(
            LocalDate.of(1969, 12, 31),
            LocalTime.of(9, 30),
            LocalDateTime.parse("1960-03-01T09:30:00.123456789"),
            OffsetDateTime.parse("2026-03-01T09:30:00.000001+01:00"),
            UUID.fromString(ID),
            new byte[] {'A', -1},
            new BigDecimal("119.90"));

    @TempDir
    Path folder;

    @Test
    void javaTypesBecomeParquetsOwnOnlyWhenAsked() throws Exception {
        List<Visit> visits = List.of(VISIT, new Visit(null, null, null, null, null, null, null));

        assertThat(DuckDb.firstRow(Records.of(visits).schema(Visit.class).logicalTypes(), folder))
                .containsExactly(
                        "DATE 1969-12-31",
                        "TIME 09:30:00",
                        "TIMESTAMP_NS 1960-03-01 09:30:00.123456789",
                        "TIMESTAMP WITH TIME ZONE 2026-03-01 08:30:00.000001+00",
                        "UUID " + ID,
                        "BLOB A\\xFF",
                        "DECIMAL(5,2) 119.90");
        assertThat(DuckDb.firstRow(
                        Records.of(visits.stream()).schema(Visit.class).logicalTypes(), folder))
                .contains("DATE 1969-12-31", "DECIMAL(38,2) 119.90");
        assertThat(DuckDb.firstRow(Records.of(visits).schema(Visit.class), folder))
                .contains("VARCHAR 1969-12-31", "DECIMAL(38,18) 119.900000000000000000");
    }

    @Test
    void timestampsSortByTheirInstants() throws Exception {
        List<String> warnings = new ArrayList<>();
        Records records = read("""
                {"n":2,"at":"2026-03-01T09:00:00Z"}
                {"n":1,"at":"2026-03-01T10:00:00+02:00"}
                {"n":3,"at":"2026-03-01 09:00:00.5z"}""");

        assertThat(DuckDb.query(
                        records.logicalTypes().onWarning(warnings::add), folder, "select n from @ order by \"at\""))
                .containsExactly("1", "2", "3");
        assertThat(warnings).singleElement().asString().contains("field /at", "offset");
    }

    @Test
    void arrowsFileReaderSeesEveryTypeInEveryBatch() throws IOException {
        byte[] file = bytes(
                Records.of(List.of(VISIT, VISIT)).schema(Visit.class).logicalTypes(),
                ArrowFormat.file().withBatchBytes(1));

        try (RootAllocator memory = new RootAllocator();
                ArrowFileReader reader = new ArrowFileReader(new ByteArrayReadableSeekableByteChannel(file), memory)) {
            assertThat(reader.getRecordBlocks()).hasSize(2);
            assertThat(reader.loadRecordBatch(reader.getRecordBlocks().get(1))).isTrue();
            assertThat(reader.getVectorSchemaRoot().getFieldVectors().stream()
                            .map(column -> column.getField() + " = "
                                    + (column.getObject(0) instanceof byte[] raw
                                            ? HexFormat.of().formatHex(raw)
                                            : column.getObject(0))))
                    .containsExactly(
                            "day: Date(DAY) = -1",
                            "time: Time(MICROSECOND, 64) = 34200000000",
                            "local: Timestamp(NANOSECOND, null) = 1960-03-01T09:30:00.123456789",
                            "at: Timestamp(MICROSECOND, UTC) = 1772353800000001",
                            "id: FixedSizeBinary(16) = " + ID.replace("-", ""),
                            "raw: Binary = 41ff",
                            "sum: Decimal(5, 2, 128) = 119.90");
        }
    }

    @Test
    void columnsTooDeepForArrowsReadersAreRefusedAtOnce() {
        RecordType deep = Stream.<RecordType>iterate(Scalar.INT64, ListOf::new)
                .skip(64)
                .findFirst()
                .orElseThrow();

        assertThatThrownBy(() -> bytes(read("").schema(deep), ArrowFormat.of()))
                .hasMessageContaining("the limit is 64");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "2024-02-29" null                                        | date
            "2023-02-29"                                             | string
            "2024-02-29" "2024-02-29T00:00:00"                       | string
            "2024-02-29T00:00:00Z" "2024-02-29T00:00:00"             | string
            "2016-12-31T23:59:60Z"                                   | string
            "2024-02-29T00:00:00.1234567Z"                           | timestamp_nanos
            "2024-02-29T00:00:00.1234567891Z"                        | string
            "2024-02-29T00:00:00.1234567Z" "9999-12-31T00:00:00Z"    | string
            "9999-12-31T00:00:00+0530"                               | timestamp
            "09:30:00" ""                                            | string
            "09:30:00Z"                                              | string
            "F81D4FAE-7dec-11d0-a765-00a0c91e6bf6"                   | uuid
            "f81d4fae-7dec-11d0-a765-00a0c91e6bfg"                   | string
            19.90 0.05                                               | decimal(4, 2)
            19.9 0.05                                                | double
            """)
    void aTypeIsDetectedWhereEveryValueFits(String values, String type) throws IOException {
        assertThat(read(values).logicalTypes().inferSchema()).hasToString(type);
        assertThat(read(values).inferSchema()).isInstanceOf(Scalar.class);
    }

    @Test
    void timestampsAreParsedAsJavaTimeDoes() {
        Random random = new Random(1);
        RowReader reader = new RowReader(Logical.TIMESTAMP);
        for (int i = 0; i < 5000; i++) {
            long micros = random.nextLong(-62_000_000_000_000_000L, 253_000_000_000_000_000L)
                    / (i % 2 == 0 ? 1 : 1000)
                    * (i % 2 == 0 ? 1 : 1000);
            Instant instant =
                    Instant.ofEpochSecond(Math.floorDiv(micros, 1_000_000), Math.floorMod(micros, 1_000_000) * 1000L);
            String text = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                    instant.atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-72, 73) * 900)));
            assertThat(reader.temporal(reader.read(Row.of(1, Document.of('"' + text + '"')))[0], Logical.TIMESTAMP))
                    .as(text)
                    .isEqualTo(micros);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "TIMESTAMP, 2026-03-01T09:30:00.0000001Z",
        "TIMESTAMP, 2026-03-01T09:30:00",
        "TIMESTAMP_NANOS, 2263-01-01T00:00:00Z",
        "LOCAL_TIMESTAMP, 2026-03-01T09:30:00Z",
        "DATE, 01/03/2026",
        "UUID, 7",
        "BINARY, !"
    })
    void whatADeclaredTypeWouldChangeIsRefused(Logical type, String value) {
        assertThatThrownBy(() -> bytes(read('"' + value + '"').schema(type), ParquetFormat.of()))
                .hasMessageStartingWith("row 1: the schema has " + type);
    }

    record Legacy(java.sql.Timestamp at, java.sql.Time time, List<Double> ratios) {}

    @Test
    void jdbcValuesInObjectsAreExactAndNanHasItsField() throws IOException {
        TimeZone before = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Asia/Kolkata"));
        try {
            List<Legacy> rows = List.of(new Legacy(
                    java.sql.Timestamp.valueOf("2026-03-01 09:30:00.123456"),
                    new java.sql.Time(250),
                    List.of(1.0, Double.NaN)));

            assertThat(ndjson(Records.of(rows).nanAsNull()))
                    .isEqualTo(
                            "{\"at\":\"2026-03-01T09:30:00.123456+05:30\",\"time\":\"05:30:00.25\",\"ratios\":[1.0,null]}\n");
            assertThatThrownBy(() -> ndjson(Records.of(rows)))
                    .hasMessageStartingWith("row 1, field /ratios/1: JSON has no NaN");
        } finally {
            TimeZone.setDefault(before);
        }
    }
}
