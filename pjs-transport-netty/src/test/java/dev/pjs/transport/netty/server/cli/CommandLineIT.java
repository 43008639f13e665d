package dev.pjs.transport.netty.server.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.testing.Needs;
import dev.pjs.testing.Streams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher and the jar, from a shell in another folder. */
class CommandLineIT {
    private static final String SHOP =
            "{\"id\":7,\"名\":19.90,\"items\":" + Streams.array(30_000, i -> "{\"n\":" + i + "}") + ",\"logs\":[1]}";

    /** The launcher's line when it builds, and the one that the JVM prints, and no flag silences, from JDK 21 on. */
    private static final String NOT_THE_COMMANDS =
            "pjs: building .*\\n|WARNING: Using incubator modules: jdk.incubator.vector\\n";

    private record Result(int status, String out, String err) {}

    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("shop.json"), SHOP.replace(",", ",\r\n"), UTF_16);
        Files.writeString(folder.resolve("bad.json"), "{\n  \"a\": 1,\n}");
        Files.createSymbolicLink(folder.resolve("pjs"), Needs.PROJECT.resolve("pjs"));
    }

    @AfterEach
    void removeTheLink() throws IOException {
        Files.delete(folder.resolve("pjs"));
    }

    private Process start(String script) throws IOException {
        Files.writeString(folder.resolve("script"), script);
        ProcessBuilder shell = new ProcessBuilder(Needs.program("bash"), "-o", "pipefail", "script")
                .directory(folder.toFile())
                .redirectError(folder.resolve("err").toFile());
        shell.environment().put("no_proxy", "*");
        shell.environment().remove("JAVA_TOOL_OPTIONS");
        return shell.start();
    }

    private Result run(String script) throws Exception {
        Process shell = start(script);
        shell.getOutputStream().close();
        String out = new String(shell.getInputStream().readAllBytes(), UTF_8);
        return new Result(
                shell.waitFor(), out, Files.readString(folder.resolve("err")).replaceAll(NOT_THE_COMMANDS, ""));
    }

    @Test
    void encodeAndDecodeGiveTheDocumentBackExactly() throws Exception {
        assertThat(run("./pjs encode shop.json --rule '$.items[*].n=low' --frame-bytes 1024 | ./pjs decode"))
                .isEqualTo(new Result(0, SHOP, ""));
        assertThat(run("./pjs encode - <shop.json | iconv -f UTF-8 -t UTF-16 >frames; ./pjs decode frames"))
                .isEqualTo(new Result(0, SHOP, ""));
    }

    @Test
    void diffWritesAnUpdateThatDecodeAppliesOnlyToItsBase() throws Exception {
        String next = SHOP.replace("19.90", "21.00").replace("{\"n\":5},", "");
        Files.writeString(folder.resolve("next.json"), next);

        assertThat(run("./pjs diff shop.json next.json | tee update | ./pjs decode --base shop.json"))
                .isEqualTo(new Result(0, next, ""));
        assertThat(Files.size(folder.resolve("update"))).isLessThan(300);

        Files.writeString(folder.resolve("saved.json"), SHOP.replace("19.90", "19.9"));
        Result refused = run("./pjs decode --base saved.json update");
        assertThat(refused.err).contains("U2", "the one held is").hasLineCount(1);
        assertThat(refused.out).isEmpty();
        assertThat(refused.status).isEqualTo(1);
        assertThat(run("./pjs decode --base saved.json --base-version=$(head -1 update | cut -d'\"' -f10) update"))
                .isEqualTo(new Result(0, next, ""));
    }

    @Test
    void encodesAPart() throws Exception {
        assertThat(run("echo '{\"a\":[0,1,2,3]}' | ./pjs encode --at /a --rows 1:3 | ./pjs decode"))
                .isEqualTo(new Result(0, "[1,2]", ""));
    }

    @Test
    void warnsOfAnIdleRuleAndOfAPartialDocument() throws Exception {
        Result result = run("./pjs encode shop.json --rule '$.idd=high' --min-priority 90 | ./pjs decode");

        assertThat(result.status).isZero();
        assertThat(result.out).isEqualTo("{\"id\":7,\"名\":19.90,\"items\":[],\"logs\":[]}");
        assertThat(result.err).contains("the rule $.idd=80 selects nothing", "a part of the document");
    }

    @Test
    void explainShowsWhatTravelsWhenAndWhy() throws Exception {
        Result result = run(
                "echo '$.id=critical' >shop.rules; ./pjs explain shop.json --rules shop.rules --rule '$.none=1' --min-priority 50");

        assertThat(result.out.replaceAll(" +", " ").lines())
                .containsSubsequence(
                        "PATH PRIORITY WHY BYTES WHOLE AT",
                        "$.id 100 rule $.id=100 6 0.15 s",
                        "$.名 90 a small value near the root 11 0.15 s",
                        "$.items[0:1218] 70 the first rows 12,287 0.21 s",
                        "$.logs 25 can wait, by its name 10 left out");
        assertThat(result.err).contains("selects nothing");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            ./pjs encode bad.json                           => 1 => bad.json: line 3, column 1: expected a member name
            ./pjs explain absent.json                       => 1 => absent.json: no such file
            ./pjs encode shop.json --max-depth 2            => 1 => the limit is 2 (max_depth)
            ./pjs encode shop.json >/dev/full               => 1 => standard output:
            ./pjs encode shop.json | head -3 | ./pjs decode => 1 => truncated
            ./pjs encode --rule '$.a[=1'                    => 2 => at position 5
            ./pjs encode shop.json --at /nope               => 1 => there is no value at "/nope"
            ./pjs encode --rows 5                           => 2 => expected FROM:TO
            ./pjs encode --frame-bytes 5                    => 2 => frame_bytes: 5
            ./pjs convert bad.json -o out.csv               => 1 => bad.json: row 1: line 3, column 1: expected a member name
            ./pjs convert shop.json --at /x --to csv        => 1 => there is "/items", "/logs"
            ./pjs convert shop.json -o absent/a.csv         => 1 => absent/a.csv: its folder does not exist
            ./pjs convert shop.json -o a.xlsx               => 2 => the name does not tell the format
            ./pjs convert shop.json --to json --bom         => 2 => --bom is for csv, not json
            ./pjs frobnicate                                => 2 => frobnicate
            ./pjs serve absent                              => 2 => absent is not a directory
            PJS_PROT=1 ./pjs serve                          => 2 => unknown setting 'PJS_PROT'
            """)
    void aFailureIsOneLineAndAStatus(String script, int status, String cause) throws Exception {
        Result result = run(script);

        assertThat(result.err).startsWith("pjs: ").contains(cause).hasLineCount(1);
        assertThat(result.out).isEmpty();
        assertThat(result.status).isEqualTo(status);
    }

    @Test
    void convertGoesByTheExtensionAndThroughPipes() throws Exception {
        assertThat(
                        run(
                                "./pjs convert shop.json --at /items -o a.jsonl.zst && ./pjs convert --to csv --compression gzip <a.jsonl.zst | gunzip | tail -1"))
                .isEqualTo(new Result(0, "29999\r\n", ""));
        assertThat(run("./pjs convert a.jsonl.zst --to ndjson | head -1")).isEqualTo(new Result(0, "{\"n\":0}\n", ""));
    }

    @Test
    void convertWarnsAndDescribesItsColumnsInTheFormThatItTakes() throws Exception {
        Files.writeString(folder.resolve("days.json"), "{\"days\":[{\"day\":\"2026-03-01\"}]}");

        Result unadvised = run("./pjs convert days.json -o days.arrow");
        assertThat(unadvised.status).isZero();
        assertThat(unadvised.err).contains("add --at /days", "add --to feather").hasLineCount(2);
        Result described = run("./pjs convert days.json --at /days --logical-types --describe | tee days.schema"
                + " && ./pjs convert days.json --at /days --logical-types --schema days.schema -o days.feather");
        assertThat(described.out).contains("\"format\": \"date\"");
        assertThat(described.err).isEmpty();
        assertThat(folder.resolve("days.feather"))
                .content(ISO_8859_1)
                .startsWith("ARROW1")
                .endsWith("ARROW1");
    }

    @Test
    void aConversionThatIsStoppedLeavesNothingBehind() throws Exception {
        Path out = Files.createDirectory(folder.resolve("out"));
        Process converting = start("exec ./pjs convert -o out/a.csv");
        while (converting.isAlive() && out.toFile().list().length == 0) {
            Thread.sleep(20);
        }
        assertThat(out).isNotEmptyDirectory();

        converting.toHandle().destroy();

        assertThat(converting.waitFor()).isNotZero();
        assertThat(out).isEmptyDirectory();
    }

    @Test
    void aClosedPipeEndsQuietlyAndHelpHelps() throws Exception {
        assertThat(run("./pjs encode shop.json | head -c 8")).isEqualTo(new Result(0, "{\"type\":", ""));
        assertThat(run("./pjs encode --help").out).contains("--rule", "[0:20]", "Example:");
    }

    @Test
    void theJarServesAloneWithFlagsOverVariablesOverTheFileAndStopsOnASignal() throws Exception {
        Files.copy(Needs.PROJECT.resolve("pjs-transport-netty/target/pjs.jar"), folder.resolve("alone.jar"));
        Files.writeString(folder.resolve("pjs.yaml"), "port: 1\nmax_rules: 1\nmax_depth: 1\ndirectory: .\n");
        Process server = start("PJS_PORT=2 PJS_MAX_DEPTH=9 exec java -jar alone.jar serve --config pjs.yaml --port 0");
        try {
            String url = server.inputReader(UTF_8).readLine().replace("PJS is listening on ", "")
                    + "/pjs/docs/shop.json?format=ndjson";
            List<String> curl = List.of(
                    Needs.program("curl"), "-sS", "--noproxy", "*", "--compressed", url, url + "&rule=$=1&rule=$=2");
            List<String> lines =
                    new ProcessBuilder(curl).start().inputReader(UTF_8).lines().toList();

            assertThat(Streams.receive(lines.subList(0, lines.size() - 1)).document())
                    .hasToString(SHOP);
            assertThat(lines.get(lines.size() - 1)).contains("the limit is 1 (max_rules)");
        } finally {
            server.destroy();
        }
        server.waitFor();
        assertThat(Files.readAllLines(folder.resolve("err")))
                .satisfiesExactly(
                        line -> assertThat(line).contains("Started PJS", "keys=off"),
                        line -> assertThat(line).contains(" GET /pjs/docs/shop.json 200 "),
                        line -> assertThat(line).contains(" GET /pjs/docs/shop.json 400 "),
                        line -> assertThat(line).contains("Stopping"),
                        line -> assertThat(line).endsWith("Stopped"));
    }
}
