package dev.pjs.infrastructure.record;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordType;
import dev.pjs.infrastructure.record.binary.ParquetFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Several threads give the bytes, the warnings and the errors of one. */
class ParallelTest {
    private static final int ROWS = 12_000;
    private static final List<RecordFormat> FORMATS = List.of(
            RecordFormats.csv(),
            ParquetFormat.of().withRowGroupBytes(200_000),
            Compression.GZIP.of(RecordFormats.csv()));

    @TempDir
    Path folder;

    /** Late in the file, columns appear, widen and collapse. */
    private static String row(int n) {
        return "{\"id\":" + n + ",\"at\":\"2026-03-01T09:30:00." + (n == 9000 ? "123456789" : "5") + "Z\",\"sum\":"
                + (n == 8000 ? "0.5" : n % 7)
                + ",\"text\":\"" + (n == 7000 ? "=1" : "é, \\\"" + n) + "\",\"lines\":["
                + "{\"id\":true},".repeat(n % 3) + "null],\"meta\":"
                + (n == 10_000 ? "[]" : "{\"k\":null}") + (n % 5000 == 4999 ? ",\"late" + n + "\":1.50}" : "}");
    }

    static Stream<String> layouts() {
        List<String> rows = IntStream.range(0, ROWS).mapToObj(ParallelTest::row).toList();
        String lines = String.join("\n", rows) + '\n';
        return Stream.of(
                lines,
                lines.replace("\":", "\": ").replace("\n", "\r\n"),
                lines.replace(",\"", ",\n\""),
                String.join("", rows),
                '[' + String.join(",", rows) + ']',
                lines.replace("{\"id\":9500,", "{\"id\":9500,,"),
                lines.replace("é, \\\"9500", "\\ud83d"),
                '[' + String.join(",", rows).replace("{\"id\":9500,", ",{\"id\":9500,") + ']');
    }

    @ParameterizedTest(name = "layout {index}")
    @MethodSource("layouts")
    void theResultIsTheSame(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("rows.json"), text);
        for (RecordFormat format : FORMATS) {
            assertThat(outcome(Records.read(file).logicalTypes().parallel(), format))
                    .isEqualTo(outcome(Records.read(file).logicalTypes(), format));
        }
    }

    @Test
    void theRowsBeforeAFaultAreWrittenAndItsPlaceIsExact() throws IOException {
        String lines = IntStream.range(0, ROWS).mapToObj(ParallelTest::row).collect(Collectors.joining("\n"));
        Path whole = Files.writeString(folder.resolve("whole.jsonl"), lines);
        RecordType schema = Records.read(whole).inferSchema();
        Path bad = Files.writeString(folder.resolve("bad.jsonl"), lines.replace("{\"id\":9500,", "{\"id\":9500,,"));
        byte[] gzip = Texts.bytes(Records.read(whole), Compression.GZIP.of(RecordFormats.ndjson()));
        Path cut = Files.write(folder.resolve("cut.gz"), Arrays.copyOf(gzip, gzip.length * 3 / 4));

        for (Path file : List.of(bad, cut)) {
            List<String> outcome = outcome(Records.read(file).schema(schema).parallel(), RecordFormats.csv());
            assertThat(outcome).isEqualTo(outcome(Records.read(file).schema(schema), RecordFormats.csv()));
            assertThat(outcome.get(0)).contains(file.equals(bad) ? "row 9501: line 9501, column 12" : "cut short");
        }
    }

    private static List<String> outcome(Records records, RecordFormat format) throws IOException {
        List<String> outcome = new ArrayList<>();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            assertThat(records.onWarning(outcome::add).writeTo(out, format).items())
                    .isEqualTo(ROWS);
        } catch (RecordException bad) {
            outcome.add(bad.getMessage());
        }
        outcome.add(out.size() + " bytes, hash " + Arrays.hashCode(out.toByteArray()));
        return outcome;
    }
}
