package dev.pjs.infrastructure.record;

import static dev.pjs.infrastructure.record.Texts.bytes;
import static dev.pjs.infrastructure.record.Texts.inPieces;
import static dev.pjs.infrastructure.record.Texts.ndjson;
import static dev.pjs.infrastructure.record.Texts.read;
import static dev.pjs.infrastructure.record.Texts.write;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.record.RecordException;
import dev.pjs.testing.RandomJson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values in sequence, and the other shapes in which records arrive. */
class SequencesTest {
    private static final List<String> SEPARATORS =
            List.of("", "\n", "\r\n", "\r", " ", "\n\n\t", "\u001E", "\n\u001E", "\n\uFEFF");

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void theRowsDependOnNeitherTheSeparatorsNorWhereAReadEnds(int seed) throws IOException {
        Random random = new Random(seed);
        RandomJson json = new RandomJson(seed);
        List<String> values = new ArrayList<>(
                List.of("{}", "null", "12", "\"a\\\\\"", "[1]", "{\"a\":\"}\\n{\"}", "true", "{\"b\":[{}]}"));
        Collections.shuffle(values, random);
        String expected = String.join("\n", values) + '\n';
        List<Supplier<String>> layouts = new ArrayList<>();
        SEPARATORS.forEach(separator -> layouts.add(() -> separator));
        layouts.add(() -> SEPARATORS.get(random.nextInt(SEPARATORS.size())));

        for (Supplier<String> separators : layouts) {
            StringBuilder text = new StringBuilder();
            for (String value : values) {
                // Two bare words would be one, and a number needs a separator after it.
                char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
                boolean touches = Character.isDigit(last)
                        || (Character.isLetter(last) && Character.isLetterOrDigit(value.charAt(0)));
                text.append(touches ? " " : "")
                        .append(seed % 2 == 0 ? value : json.spaced(value))
                        .append(separators.get());
            }
            byte[] bytes = text.toString().getBytes(UTF_8);
            for (int piece = 1; piece <= bytes.length; piece++) {
                assertThat(ndjson(Records.read(inPieces(bytes, piece)).lines()))
                        .as("%s in pieces of %d", text, piece)
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void aValueMayEndWithTheWindowOrWithAGzipMember() throws IOException {
        for (int size = 65_534; size <= 65_538; size++) {
            String first = "{\"a\":\"" + "x".repeat(size - 8) + "\"}";
            assertThat(ndjson(read(first + "{}{}"))).isEqualTo(first + "\n{}\n{}\n");
        }
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        for (String value : List.of("{\"a\":1}", "{\"a\":2}{\"a\"", ":3}")) {
            try (OutputStream gzip = new GZIPOutputStream(members)) {
                gzip.write(value.getBytes(UTF_8));
            }
        }
        assertThat(ndjson(Records.read(inPieces(members.toByteArray(), 5))))
                .isEqualTo("{\"a\":1}\n{\"a\":2}\n{\"a\":3}\n");
    }

    /** The advice is followed, and the second run has the rows and no warning. */
    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {"Records":[{"e":1},{"e":2}]} | --at /Records | {"e":1}{"e":2}
            {"log":{"v":1,"entries":[{"e":1}]}} | --at /log/entries | {"e":1}
            {"a b":[[1]]} | --at '/a b' | [1]
            [{"a":1},{"a":2}] | --at '' | {"a":1}{"a":2}
            {"u1":{"age":31},"u2":{}} | --at '' | {"key":"u1","age":31}{"key":"u2"}
            {"m":{"u1":{"key":1},"u2":{}}} | --at /m --key-column member_name | {"member_name":"u1","key":1}{"member_name":"u2"}
            {"age":{"0":31,"1":45},"n":{"1":"b"}} | --by-column | {"key":"0","age":31}{"key":"1","age":45,"n":"b"}
            {"a":[1,2],"b":["x",null]} | --by-column | {"a":1,"b":"x"}{"a":2,"b":null}
            """)
    void oneRecordThatHoldsThemAllGetsAdviceThatWorks(String text, String flags, String rows, @TempDir Path folder)
            throws IOException {
        Path file = Files.writeString(folder.resolve("a.jsonl"), text);
        List<String> warnings = new ArrayList<>();
        assertThat(ndjson(Records.read(file).onWarning(warnings::add))).isEqualTo(text + '\n');
        assertThat(warnings).singleElement().asString().contains("add " + flags);

        Records advised = Records.read(file).onWarning(warnings::add);
        String[] words = flags.split(" --key-column ", -1);
        advised = flags.equals("--by-column")
                ? advised.byColumn()
                : advised.at(words[0].substring(5).replace("'", ""));
        assertThat(ndjson(words.length > 1 ? advised.keyColumn(words[1]) : advised)
                        .replace("\n", ""))
                .isEqualTo(rows);
        assertThat(warnings).hasSize(1);
    }

    @Test
    void aPointerAppliesToEachDocument() throws IOException {
        assertThat(ndjson(read("{\"i\":[1,2]}\n{\"i\":[]}\u001E{\"n\":0,\"i\":[3]}")
                        .at("/i")))
                .isEqualTo("1\n2\n3\n");
        assertThat(ndjson(read("[1][2,3]\n[]").at(""))).isEqualTo("1\n2\n3\n");
        assertThat(ndjson(read("{\"a\":1,\"b\":[2]}").at("")))
                .isEqualTo("{\"key\":\"a\",\"value\":1}\n{\"key\":\"b\",\"value\":[2]}\n");
        assertThatThrownBy(() -> ndjson(read("{\"i\":[1]}{\"error\":1}").at("/i")))
                .hasMessageContaining("nothing at \"/i\"");
        assertThatThrownBy(() -> ndjson(read("{\"a\":{\"key\":1}}").at(""))).hasMessageContaining("--key-column");
        assertThatThrownBy(() -> ndjson(read("{\"a\":[1],\"b\":[]}").byColumn()))
                .hasMessageContaining("\"b\" has 0 values");
    }

    @Test
    void nanAndHalfASurrogatePairAreReplacedOnlyWhenAsked() throws IOException {
        byte[] text =
                "{\"a\":[NaN,-Infinity,Infinity,-1],\"s\":\"NaN \\\" \\\\ud83d \\ud83d\\ude00 \\ud83d\\ud83d \\ude00\"}"
                        .getBytes(UTF_8);
        for (int piece = 1; piece <= text.length; piece++) {
            assertThat(ndjson(Records.read(inPieces(text, piece)).nanAsNull().replaceSurrogates()))
                    .isEqualTo(
                            "{\"a\":[null,null,null,-1],\"s\":\"NaN \\\" \\\\ud83d \\ud83d\\ude00 \\ufffd\\ufffd \\ufffd\"}\n");
        }
        String mixed = "{\"m\":1}{\"m\":\"nice \\ud83d\"}";
        assertThatThrownBy(() -> bytes(read(mixed), RecordFormats.named("parquet")))
                .hasMessageContainingAll("row 2, field /m", "--replace-surrogates");
        assertThat(bytes(read(mixed).replaceSurrogates(), RecordFormats.named("parquet")))
                .isNotEmpty();
        assertThat(bytes(read("1 \"\\ud83d\\ude00 \\\\ud83d\""), RecordFormats.named("parquet")))
                .isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            ý7zXZ | xz -dc
            BZh91AY | bzip2 -dc
            PK\3\4z | unzip -p
            )]}' [1] | this guard
            window.YTD.tweets.part0 = [{}] | JavaScript
            {"_id": ObjectId("65")} | MongoDB
            {"a": None} | Python
            {"a":NaN} | --nan-as-null
            [-Infinity] | --nan-as-null
            """)
    void whatIsNotJsonIsNamed(String text, String cause) {
        assertThatThrownBy(() -> ndjson(Records.read(inPieces((text + "\n").getBytes(ISO_8859_1), 99))))
                .isInstanceOf(RecordException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " | ", quoteCharacter = '`', textBlock = """
            {"a":"-12.50","b":"+1e3"} | a,b~-12.50,+1e3~ | ``
            {"@t":"-1+1"} | '@t~'-1+1~ | --no-formula-guard
            {"=a":1,"'=a":2} | ''=a,'=a~1,2~ | --no-formula-guard
            {"a":null}{"a":""} | a~~""~ | empty line
            [{"a":1,"b":2},null] | a,b~1,2~,~ | ``
            {"a":{"x":1}}{"a":[]} | a~"{""x"":1}"~[]~ | field /a is kept as JSON text, not as columns, because there are both objects and arrays; --schema
            """)
    void csvSaysWhatItChanged(String text, String csv, String warning) throws IOException {
        List<String> warnings = new ArrayList<>();

        assertThat(write(read(text).onWarning(warnings::add), RecordFormats.csv()))
                .isEqualTo(csv.replace("~", "\r\n"));
        assertThat(warnings).hasSize(warning.isEmpty() ? 0 : 1).allMatch(given -> given.contains(warning));
    }
}
