package dev.pjs.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.Pjs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the benchmarks share. */
class HarnessTest {
    @Test
    void everyRuleOfAGeneratedDocumentSelectsSomething() throws IOException {
        assertThat(Workload.all(""))
                .isNotEmpty()
                .allSatisfy(each -> assertThat(Pjs.builder()
                                .rules(each.rules)
                                .build()
                                .plan(each.json)
                                .unusedRules())
                        .isEmpty());
    }

    @Test
    void withoutACorpusTheEngineIsMeasuredOnGeneratedDocuments() throws IOException {
        List<Workload> all = Workload.all("");

        assertThat(all).hasSize(14);
        for (Workload workload : all) {
            workload.check(Pjs.builder().rules(workload.rules).build());
        }
    }

    @Test
    void aCorpusHasItsScenariosBesideIt(@TempDir Path folder) throws IOException {
        Path corpus = Files.createDirectory(folder.resolve("corpus"));
        Files.writeString(corpus.resolve("a.json"), "{\"id\":1}");
        assertThatThrownBy(() -> Workload.scenarios(corpus.toString())).hasMessageContaining("no scenarios in");

        Files.writeString(folder.resolve("scenarios.json"), "[{\"file\":\"a.json\",\"rules\":[\"$.id=soon\"]}]");
        assertThatThrownBy(() -> Workload.scenarios(corpus.toString())).hasMessageContaining("scenarios.json, a.json");

        Files.writeString(folder.resolve("scenarios.json"), "[{\"file\":\"a.json\",\"rules\":[\"$.id=high\"]}]");
        assertThat(Workload.scenarios(corpus.toString()))
                .extracting(each -> each.name)
                .containsExactly("dashboard.json", "a.json");
    }

    @Test
    void aTableAlignsItsCellsAndKeepsThemText() {
        MarkdownTable table = new MarkdownTable("Name", "Bytes");
        table.add("a|b", "7");

        assertThat(table).hasToString("""
                | Name | Bytes |
                | ---- | ----: |
                | a\\|b |     7 |
                """);
    }

    @Test
    void newFiguresReplaceOnlyTheirOwnPartOfAPage(@TempDir Path folder) throws IOException {
        Path page = Files.writeString(folder.resolve("page.md"), "a\n<!-- link -->old<!-- /link -->\nb\n");

        new ManualPage(page, "link").update("$1\n");

        assertThat(page).hasContent("a\n<!-- link -->\n\n$1\n\n<!-- /link -->\nb\n");
        assertThatThrownBy(() -> new ManualPage(page, "memory")).hasMessageContaining("needs <!-- memory -->");
    }

    @Test
    void aServerThatCannotStartSaysWhy() {
        assertThatThrownBy(() -> ChildServer.serving(List.of(), List.of(), Map.of("PJS_MAX_DEPTH", "deep")))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("deep");
    }
}
