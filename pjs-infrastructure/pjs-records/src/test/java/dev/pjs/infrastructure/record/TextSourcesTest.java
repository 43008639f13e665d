package dev.pjs.infrastructure.record;

import static dev.pjs.infrastructure.record.Texts.inPieces;
import static dev.pjs.infrastructure.record.Texts.ndjson;
import static dev.pjs.infrastructure.record.Texts.read;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.pjs.application.record.RecordException;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Limits;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextSourcesTest {
    private static final String TWO = "{\"n\":19.90,\"s\":\"ž語🧭\"}\n{\"n\":1e400}\n";

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 100, 5000, 1 << 20})
    void everyLayoutGivesTheSameRecordsInPiecesOfAnySize(int piece) throws IOException {
        for (int seed = 0; seed < 3; seed++) {
            RandomJson random = new RandomJson(seed);
            List<String> rows = Stream.generate(() -> random.document(true))
                    .limit(piece < 100 ? 10 : 60)
                    .toList();
            String expected = rows.stream().map(row -> Document.of(row) + "\n").collect(Collectors.joining());
            String array = "[" + String.join(",", rows) + "]";
            String around = "{\"a\":" + array + ",\"b\":[7,{\"c/d\":" + array + ",\"e\":" + array + "}],\"f\":1}";

            for (String text : List.of(array, random.spaced(array))) {
                assertThat(ndjson(pieces(text, piece))).isEqualTo(expected);
            }
            for (String text : List.of(around, random.spaced(around))) {
                assertThat(ndjson(pieces(text, piece).at("/b/1/c~1d"))).isEqualTo(expected);
            }
            for (String joint : List.of("\n", "\r\n\r\n", " \n\t")) {
                assertThat(ndjson(pieces(String.join(joint, rows), piece).lines()))
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void aJointInsideAStringOrANestedListFoolsNoOne() throws IOException {
        for (String row : List.of("{\"id\":[{\"id\":1},{\"id\":2},{\"id\":3}]}", "\"a,\"", "[[1],[2],\",[\"]", "123")) {
            assertThat(ndjson(read(Streams.array(30_000, i -> row)))).isEqualTo((row + "\n").repeat(30_000));
        }
    }

    /** The index of a whole document is the judge of what is JSON, and Jackson of what is a sequence of values. */
    @Test
    void aDamagedTextIsRefusedExactlyWhenItIsNotJson() throws IOException {
        Random random = new Random(5);
        String marks = "{}[]\",:\\ \n1";
        int refused = 0;
        for (int round = 0; round < 1500; round++) {
            boolean lines = round % 2 == 0;
            String row = "{\"a\":[1,{\"b\":\"x\"}]}";
            StringBuilder text = new StringBuilder(
                    lines
                            ? (row + "\n").repeat(6)
                            : "{\"k\":" + row + ",\"r\":" + Streams.array(5, i -> row) + ",\"z\":[0]}");
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                int at = row.length() + 11 + random.nextInt(text.length() - row.length() - 11);
                text.setCharAt(at, marks.charAt(random.nextInt(marks.length())));
            }
            boolean valid = lines
                    ? isSequence(text.toString())
                    : !(catchThrowable(() -> Document.of(text.toString())) instanceof InvalidJsonException);
            Records records =
                    lines ? read(text.toString()) : read(text.toString()).at("/r");

            Throwable failure = catchThrowable(() -> ndjson(records));

            assertThat(failure)
                    .as(text.toString())
                    .matches(thrown -> valid ? thrown == null : thrown instanceof RecordException);
            refused += valid ? 0 : 1;
        }
        assertThat(refused).isBetween(1000, 1480);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"a":1}~~{"a":2,}~       |    | row 2: line 3, column 8: expected a member name in double quotes, found '}'; JSON allows no trailing comma
            0~1,2~[3~4]~             |    | row 3: line 2, column 2: expected a value, found ','
            0~"a~b"~1~               |    | row 2: line 2, column 3: expected an escape in place of a control character, found U+000A; the line ends inside a string
            {"a":1~{"a":2}~          |    | (the record begins on line 1)
            [~ 1,~ "ž", {"a":tru}~]  |    | row 3: line 3, column 12: expected a value, found 'tru'
            [1,2,~]                  |    | line 2, column 1: JSON allows no trailing comma
            [1, 2 // two~]           |    | line 1, column 7: expected ',' or ']', found '/'; JSON has no comments
            [{"a":1},{"a":2}         |    | expected ',' or ']', found the end of the input; it is cut short
            [1]~[2]                  |    | this looks like JSON Lines
            {"a":[1],"b":{"c":1}}    | /x | there is nothing at "/x"; there is "/a", "/b"
            {"a":7}                  | /a | expected an array at "/a", but "/a" is not an array
            {"a":[1],"a":[2]}        | /a | "a" occurs twice on the way to the records
            {"a":[1],"b":[1,,2]}     | /a | line 1, column 17: expected a value, found ','
            """)
    void aBadRecordIsReportedWithItsLine(String text, String at, String message) {
        Records records = read(text.replace('~', '\n'));

        assertThatThrownBy(() -> ndjson(at == null ? records : records.at(at)))
                .isInstanceOf(RecordException.class)
                .hasMessageContaining(message);
    }

    @Test
    void thePlaceIsRightFarIntoATextAndAllBeforeItIsDelivered() {
        String row = "{\"s\":\"ž語🧭\"}";
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        assertThatThrownBy(() ->
                        read((row + "\r\n").repeat(50_000) + "  oops\n" + row).writeTo(out, RecordFormats.ndjson()))
                .hasMessageStartingWith("row 50001: line 50001, column 3: ");
        assertThat(out.toString(UTF_8)).startsWith((row + "\n").repeat(50_000) + "{\"pjs_aborted\":\"row 50001");
        assertThatThrownBy(() -> ndjson(read("\n[" + (row + ",").repeat(50_000) + "oops," + row + "]")))
                .hasMessageStartingWith("row 50001: line 2, column " + (2 + 12 * 50_000) + ": ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void anyUnicodeEncodingIsReadWithOrWithoutAMark(String encoding) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            byte[] saved = (mark + TWO.repeat(900).replace("\n", "\r\n")).getBytes(Charset.forName(encoding));

            assertThat(ndjson(Records.read(inPieces(saved, 4099)))).isEqualTo(TWO.repeat(900));
        }
    }

    @Test
    void aLegacyCodePageIsNamedAsTheCause() {
        byte[] saved = "1\n\"café\"\n".getBytes(Charset.forName("windows-1252"));

        assertThatThrownBy(() -> ndjson(Records.read(inPieces(saved, 99))))
                .hasMessageContainingAll("line 2, column 5", "save it as UTF-8");
    }

    @ParameterizedTest
    @EnumSource
    void compressedTextIsReadToItsLastMemberOrRefused(Compression compression) throws IOException {
        byte[] member = Texts.bytes(read(TWO), compression.of(RecordFormats.ndjson()));
        byte[] twice = Arrays.copyOf(member, 2 * member.length);
        System.arraycopy(member, 0, twice, member.length, member.length);

        assertThat(ndjson(Records.read(inPieces(twice, member.length)))).isEqualTo(TWO + TWO);
        for (int length = 1; length < twice.length; length++) {
            byte[] cut = Arrays.copyOf(twice, length);
            if (length != member.length) {
                assertThatThrownBy(() -> ndjson(Records.read(inPieces(cut, 7))), "cut at " + length)
                        .isInstanceOf(RecordException.class);
            }
        }
    }

    @Test
    void aFilesNameTellsLinesOfArraysFromOneArray(@TempDir Path folder) throws IOException {
        assertThat(ndjson(Records.read(Files.writeString(folder.resolve("a.JSONL"), "[1,2]"))))
                .isEqualTo("[1,2]\n");
        assertThat(ndjson(Records.read(Files.writeString(folder.resolve("a.json"), "[1,2]"))))
                .isEqualTo("1\n2\n");
        assertThat(ndjson(Records.read(Files.writeString(folder.resolve("b.ndjson"), ""))))
                .isEmpty();
        assertThatThrownBy(() -> ndjson(Records.read(Files.writeString(folder.resolve("b.json"), " "))))
                .hasMessage("expected JSON, but the input is empty");
    }

    @Test
    void indentedValuesInSequenceAreRecordsToo() throws IOException {
        assertThat(ndjson(read("{\n  \"a\": 1\n}\n{\n  \"a\": 2\n}\n"))).isEqualTo("{\"a\":1}\n{\"a\":2}\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 200_000})
    void theLimitsHoldForEachRecordAndNotForTheStream(int most) throws IOException {
        Limits limits = Limits.DEFAULT.withMaxDocumentBytes(most).withMaxDepth(2);
        String fits = '"' + "x".repeat(most - 2) + '"';

        for (String layout : List.of("[1,%s,[[2]],3]", "1\r\n%s\r\n[[2]]\r\n3\r\n")) {
            assertThat(ndjson(read(String.format(layout, fits)).limits(limits))).hasLineCount(4);
            for (String large : List.of("\"y" + fits.substring(1), '"' + "語".repeat(5 * most) + '"')) {
                assertThatThrownBy(
                                () -> ndjson(read(String.format(layout, large)).limits(limits)))
                        .hasMessageContainingAll("row 2: ", "the limit is " + most + " (max_record_bytes)");
            }
            assertThatThrownBy(() -> read(String.format(layout, "[[[1]]]"))
                            .limits(limits)
                            .writeTo(OutputStream.nullOutputStream(), RecordFormats.json()))
                    .hasMessageContainingAll("row 2: ", "the limit is 2 (max_depth)");
        }
    }

    private static Records pieces(String text, int piece) {
        return Records.read(inPieces(text.getBytes(UTF_8), piece));
    }

    private static boolean isSequence(String text) {
        try (JsonParser parser = new JsonFactory().createParser(text)) {
            while (parser.nextToken() != null) {
                parser.finishToken();
            }
            return true;
        } catch (IOException invalid) {
            return false;
        }
    }
}
