package dev.pjs.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.inject.Guice;
import dev.pjs.Pjs;
import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Limits;
import dev.pjs.frame.Reassembler;
import dev.pjs.infrastructure.document.DocumentsModule;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A document to measure on, with the rules of its first screen if it has any. */
final class Workload {
    /** The documents of simdjson-data that the figures in the manual are the mean of. */
    private static final List<String> REFERENCE = List.of(
            "twitter.json",
            "citm_catalog.json",
            "canada.json",
            "github_events.json",
            "gsoc-2018.json",
            "update-center.json");

    final byte[] json;
    final List<Rule> rules;

    private Workload(byte[] json, List<Rule> rules) {
        this.json = json;
        this.rules = rules;
    }

    /** The samples if there is no corpus; its reference documents if it has them all; else all its JSON files. */
    static List<String> names(String corpus) throws IOException {
        if (corpus.isEmpty()) {
            return samples().list(Integer.MAX_VALUE).stream()
                    .map(DocumentStore.Listing::path)
                    .toList();
        }
        try (Stream<Path> files = Files.list(Path.of(corpus))) {
            List<String> all = files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".json"))
                    .sorted()
                    .toList();
            if (all.isEmpty()) {
                throw new IOException(corpus + " has no .json files");
            }
            return all.containsAll(REFERENCE) ? REFERENCE : all;
        }
    }

    /** A corpus's rules are in {@code scenarios.json} beside it: a list of objects with {@code file} and {@code rules}. */
    static Workload load(String corpus, String name) throws IOException {
        if (corpus.isEmpty()) {
            DocumentStore.Version sample = samples().find(name).orElseThrow();
            return new Workload(sample.read(Limits.DEFAULT).root().toByteArray(), sample.rules());
        }
        Path scenarios = Path.of(corpus).toAbsolutePath().normalize().resolveSibling("scenarios.json");
        List<Rule> rules = new ArrayList<>();
        for (JsonNode scenario :
                Files.exists(scenarios) ? new ObjectMapper().readTree(scenarios.toFile()) : List.<JsonNode>of()) {
            if (scenario.path("file").asText().equals(name)) {
                scenario.path("rules").forEach(rule -> rules.add(Rule.parse(rule.asText())));
            }
        }
        return new Workload(Files.readAllBytes(Path.of(corpus, name)), rules);
    }

    /** Throws unless the frames rebuild what Jackson reads from the source. */
    void check(Pjs pjs) throws IOException {
        Reassembler receiver = new Reassembler();
        pjs.plan(json).forEach(receiver::accept);
        ObjectMapper jackson = new ObjectMapper();
        if (!jackson.readTree(receiver.document().toString()).equals(jackson.readTree(json))) {
            throw new IllegalStateException("the frames do not rebuild the document");
        }
    }

    private static DocumentStore samples() {
        return Guice.createInjector(
                        new DocumentsModule(),
                        binder -> binder.bind(Settings.class).toInstance(Settings.DEFAULTS))
                .getInstance(DocumentStore.class);
    }
}
