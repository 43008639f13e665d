package dev.pjs.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IndexerTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                    | line 1, column 1: expected a value, found the end of the input; the input is empty
            {"a":1,↵}             | line 2, column 1: expected a member name in double quotes, found '}'; JSON allows no trailing comma
            {"a":[1,↵ 2,]}        | line 2, column 4: expected a value inside "/a", found ']'; JSON allows no trailing comma
            {↵ // why↵"a":1}      | line 2, column 2: expected a member name in double quotes, found '/'; JSON has no comments
            {"a":1} {"b":2}       | line 1, column 9: expected the end of the document, found '{'; a second value follows the first, so this looks like JSON Lines, not one document
            {'a':1}               | line 1, column 2: expected a member name in double quotes, found "'"; JSON strings take double quotes
            ["語",[{"x\\"y":[NaN | line 1, column 16: expected a value inside "/1/0/x\\"y", found 'NaN'; JSON has no NaN or Infinity
            {"a" 1}               | line 1, column 6: expected ':', found '1'
            [1 2]                 | line 1, column 4: expected ',' or ']', found '2'
            [01]                  | line 1, column 3: expected no digit after a leading zero, found '1'
            1.e3                  | line 1, column 3: expected a digit after the decimal point, found 'e'
            "a↵b"                 | line 1, column 3: expected an escape in place of a control character, found U+000A
            "\\x"                 | line 1, column 3: expected one of " \\ / b f n r t u after a backslash, found 'x'
            "abc                  | line 1, column 5: expected '"' to end the string, found the end of the input; the document is cut short
            [True]                | line 1, column 2: expected a value, found 'True'
            """)
    void anErrorGivesThePlaceWhatWasExpectedAndWhatWasFound(String json, String message) {
        assertThatThrownBy(() -> Document.of(json.replace("↵", "\n")))
                .isInstanceOf(InvalidJsonException.class)
                .hasMessage(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsFilesAsPeopleSaveThem(String encoding) {
        for (String mark : new String[] {"", "\uFEFF"}) {
            Charset charset = Charset.forName(encoding);

            assertThat(Document.of((mark + "{\r\n\t\"é\": \"語🧭\"\r\n}\r\n").getBytes(charset)))
                    .hasToString("{\"é\":\"語🧭\"}");
            assertThat(Document.of((mark + "7").getBytes(charset))).hasToString("7");
        }
    }

    @Test
    void refusesALegacyCodePageAndSaysWhere() {
        assertThatThrownBy(() -> Document.of("{\r\n\"a\":\"café\"}".getBytes(Charset.forName("windows-1252"))))
                .isInstanceOfSatisfying(
                        InvalidJsonException.class, e -> assertThat(e.line()).isEqualTo(2))
                .hasMessageContaining("column 9", "0xE9")
                .hasMessageContaining("Windows-1252");
    }

    @Test
    void refusesHalfASurrogatePairInsteadOfReplacingIt() {
        assertThatThrownBy(() -> Document.of(HexFormat.of().parseHex("fffe0a0022003ed82200")))
                .hasMessageStartingWith("line 2, column 2: expected UTF-16LE");
        assertThatThrownBy(() -> Document.of("\"\ud83e\"")).hasMessageContaining("half of a surrogate pair");
    }

    @Test
    void acceptsEveryCodePointAndEscapesOnlyLineSeparators() {
        StringBuilder text = new StringBuilder();
        for (int c = '#'; c <= Character.MAX_CODE_POINT; c++) {
            if (c != '\\' && Character.getType(c) != Character.SURROGATE) {
                text.appendCodePoint(c);
            }
        }
        text.append("\u2028".repeat(200_000));

        Document document = Document.of("\"" + text + "\"");

        assertThat(document.root().text().contentEquals(text)).isTrue();
        assertThat(document.size()).isEqualTo(text.toString().getBytes(UTF_8).length + 2 + 4 + 3 * 200_002);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "80",
                "c080",
                "c1bf",
                "c2",
                "e08080",
                "e09fbf",
                "eda080",
                "e282",
                "f08f8080",
                "f4908080",
                "f5808080",
                "ff"
            })
    void refusesMalformedUtf8(String hex) {
        for (String tail : new String[] {"22", "61".repeat(70) + "22"}) {
            assertThatThrownBy(() -> Document.of(HexFormat.of().parseHex("22e8aa9e" + hex + tail)))
                    .hasMessageStartingWith("line 1, column 3: expected UTF-8");
        }
    }

    @Test
    void holdsEachLimitAtItsValueAndRefusesOnePast() {
        Limits limits = Limits.DEFAULT.withMaxDocumentBytes(4);

        assertThat(Document.of("1234".getBytes(UTF_8), limits).size()).isEqualTo(4);
        assertThatThrownBy(() -> Document.of("12345".getBytes(UTF_8), limits))
                .hasMessageEndingWith("the limit is 4 (max_document_bytes)");
        assertThat(Document.of("[".repeat(512) + "]".repeat(512)).depth()).isEqualTo(512);
        assertThatThrownBy(() -> Document.of("[".repeat(513)))
                .hasMessage("line 1, column 513: the document is nested too deeply: the limit is 512 (max_depth)");
    }

    @Test
    void doesNotKeepTheCallersArray() {
        byte[] json = "[1,2]".getBytes(UTF_8);
        Document document = Document.of(json);

        Arrays.fill(json, (byte) 0);

        assertThat(document).hasToString("[1,2]");
    }
}
