package dev.pjs.infrastructure.record;

import static dev.pjs.infrastructure.record.RecordFormats.csv;
import static dev.pjs.infrastructure.record.RecordFormats.json;
import static dev.pjs.infrastructure.record.RecordFormats.pjs;
import static dev.pjs.infrastructure.record.Texts.read;
import static dev.pjs.infrastructure.record.Texts.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.Status;
import dev.pjs.testing.Needs;
import dev.pjs.testing.RandomJson;
import dev.pjs.testing.Streams;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextFormatsTest {
    private static final String LARGE_ENVELOPE = "{\"title\":\"" + "é".repeat(1500)
            + "\",\"tags\":[1,2],\"data\":{\"rows\":[],\"note\":\"" + "n".repeat(1500) + "\"},\"end\":{\"a\":1}}";

    @Test
    void jsonIsAnArrayIndentedOrEnclosedAsAsked() throws IOException {
        assertThat(write(read(""), json())).isEqualTo("[]\n");
        assertThat(write(read("1.0\n{}"), json().withEnvelope("{\"é\":1,\"z\":2}", "/d/a~1b")))
                .isEqualTo("{\"é\":1,\"z\":2,\"d\":{\"a/b\":[1.0,{}]}}\n");
        assertThat(write(
                        read("{\"s\":\"[\\\",:\\\\\",\"e\":[]}\n1e400"),
                        json().withIndent(2).withEnvelope("{\"r\":[],\"z\":{}}", "/r")))
                .isEqualTo("""
                        {
                          "r": [
                            {
                              "s": "[\\",:\\\\",
                              "e": []
                            },
                            1e400
                          ],
                          "z": {}
                        }
                        """);
        assertThatThrownBy(() -> json().withEnvelope("{\"r\":[1]}", "/r"))
                .hasMessage("envelope: expected nothing or [], for the records, at \"/r\"");
    }

    @Test
    void textIsOneLineARecordWhateverItHolds() throws IOException {
        assertThat(write(Records.of(List.of("say \"é\"", "a\nb", "\u001b[2J", List.of(1))), RecordFormats.text()))
                .isEqualTo("say \"é\"\n\"a\\nb\"\n\"\\u001B[2J\"\n[1]\n");
    }

    @Test
    void csvHasDottedColumnsListsAsJsonAndTellsEmptyFromNull() throws IOException {
        String rows =
                "{\"id\":19.90,\"at\":{\"x\":true,\"y\":\"\"},\"tags\":[\"a\",1],\"m\":{}}\n{\"at\":null,\"late\":\"é\"}";

        assertThat(write(read(rows), csv()))
                .isEqualTo("id,at.x,at.y,tags,m,late\r\n19.90,true,\"\",\"[\"\"a\"\",1]\",{},\r\n,,,,,é\r\n");
        assertThat(write(
                        read("{\"a\":\"x;y\",\"b\":\"x,y\"}"),
                        csv().withDelimiter(";").withByteOrderMark(true)))
                .isEqualTo("\uFEFFa;b\r\n\"x;y\";\"x,y\"\r\n");
        assertThat(write(read("{\"a.b\":1,\"a\":{\"b\":2}}"), csv())).isEqualTo("a\\.b,a.b\r\n1,2\r\n");
        assertThat(write(read("1\nnull\n3"), csv())).isEqualTo("value\r\n1\r\n\r\n3\r\n");
        assertThat(write(read("[]"), csv())).isEmpty();
    }

    @Test
    void d6_aFormulaStaysTextANumberStaysANumberAndARowStaysOneRow() throws Exception {
        String row = "{\"=h\":\"=1+1\",\"n\":-5,\"q\":\"a\\\"b\\nc\",\"r\":\"d\\re\",\"s\":\" @x\",\"t\":\"\\t1\"}";
        String reader = "import csv,io,json,sys;"
                + "print(json.dumps(list(csv.reader(io.TextIOWrapper(sys.stdin.buffer,newline=''),strict=True))))";

        String cells = run(write(read(row), csv()), Needs.program("python3"), "-c", reader);

        assertThat(Document.of(cells))
                .hasToString("[[\"'=h\",\"n\",\"q\",\"r\",\"s\",\"t\"],"
                        + "[\"'=1+1\",\"-5\",\"a\\\"b\\nc\",\"d\\re\",\"' @x\",\"'\\t1\"]]");
        assertThat(write(read("[\"＝1\",\"ａ\",\"a;=1\"]"), csv())).isEqualTo("value\r\n'＝1\r\nａ\r\n\"a;=1\"\r\n");
        assertThat(write(read("\"=1+1\""), csv().withFormulaGuard(false))).isEqualTo("value\r\n=1+1\r\n");
    }

    @Test
    void d3_aFileKeepsALateColumnAndAStreamNamesTheRowThatHasOne(@TempDir Path folder) throws IOException {
        String rows =
                "{\"n\":1,\"m\":null}\n".repeat(20_000) + "{\"n\":2.5}\n{\"n\":\"042\"}\n{\"m\":\"x\"}\n{\"late\":1}\n";

        assertThat(write(Records.read(Files.writeString(folder.resolve("d3.ndjson"), rows)), csv()))
                .isEqualTo("n,m,late\r\n" + "1,,\r\n".repeat(20_000) + "2.5,,\r\n042,,\r\n,x,\r\n,,1\r\n");
        assertThatThrownBy(() -> read(rows).sample(50).writeTo(folder.resolve("d3.csv")))
                .hasMessageStartingWith(
                        "row 20004, field /late: the schema has no such field; it was inferred from rows 1 to 50");
    }

    @Test
    void aPjsStreamAddsUpToTheJsonWhateverTheSizeOfItsRows() throws IOException {
        for (int seed = 0; seed < 10; seed++) {
            String rows = rows(seed);
            String envelope = seed % 2 == 0 ? "[]" : LARGE_ENVELOPE;
            String at = seed % 2 == 0 ? "" : "/data/rows";

            List<String> frames = write(read(rows), pjs().withFrameBytes(1024).withEnvelope(envelope, at))
                    .lines()
                    .toList();

            assertThat(Streams.receive(frames).document() + "\n")
                    .isEqualTo(write(read(rows), json().withEnvelope(envelope, at)));
            assertThat(frames)
                    .map(frame -> Document.of(frame).root().member("data"))
                    .allMatch(data -> data == null || data.size() <= 1024);
        }
    }

    @Test
    void theEnvelopeIsFinalBeforeTheFirstRowArrives() throws IOException {
        Reassembler receiver = new Reassembler();
        write(read("1\n2"), pjs().withFrameBytes(1024).withEnvelope(LARGE_ENVELOPE, "/data/rows"))
                .lines()
                .map(Frame::parse)
                .takeWhile(frame -> frame.priority().value() > 50)
                .forEach(receiver::accept);

        assertThat(List.of("/title", "/tags", "/data/note", "/end"))
                .allMatch(place -> receiver.status(place) == Status.FINAL);
        assertThat(receiver.status("/data/rows")).isNotEqualTo(Status.FINAL);
        assertThat(receiver.length("/data/rows")).isEmpty();
    }

    @Test
    void aPjsStreamPassesTheOutsideChecker(@TempDir Path folder) throws Exception {
        String python = Needs.program("python3");
        String checker = Needs.outsideData("tools/check-frames").toString();
        Path source = folder.resolve("source.json");
        for (String rows : List.of("[1,2]", rows(1).replaceFirst("]$", ",0]"))) {
            read(rows).writeTo(source, json().withEnvelope(LARGE_ENVELOPE, "/data/rows"));
            String frames = write(read(rows), pjs().withFrameBytes(1024).withEnvelope(LARGE_ENVELOPE, "/data/rows"));

            run(
                    frames,
                    python,
                    checker,
                    source.toString(),
                    "--strategy=flat",
                    "--frame-bytes=1024",
                    "--rule=$=high",
                    "--rule=$.data.rows[*]=medium");
        }
    }

    private static String rows(int seed) {
        RandomJson random = new RandomJson(seed);
        return Streams.array(12, i -> switch (i % 4) {
            case 0 -> new JsonString("🧭".repeat(250 + 3 * i + seed));
            case 1 -> "{\"k\":" + Streams.array(400, n -> n) + ",\"s\":\"" + "s".repeat(2000) + "\"}";
            default -> random.document(false);
        });
    }

    private static String run(String input, String... command) throws Exception {
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(said).isZero();
        return said;
    }
}
