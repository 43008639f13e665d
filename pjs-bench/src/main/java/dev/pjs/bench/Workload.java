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
import dev.pjs.priority.InvalidRuleException;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A document to measure on, with the rules of its first screen if it has any. An empty corpus means generated ones. */
public final class Workload {
    /** The documents of simdjson-data that the figures in the manual are the mean of. */
    private static final List<String> REFERENCE = List.of(
            "twitter.json",
            "citm_catalog.json",
            "canada.json",
            "github_events.json",
            "gsoc-2018.json",
            "update-center.json");

    /** A special corpus name: two documents of the size of a typical API response. */
    static final String SMALL = "(small)";

    private static final Map<String, String> SMALL_DOCUMENTS = new TreeMap<>(
            Map.of(
                    "item.json",
                    "{\"id\":7,\"name\":\"Lamp\",\"ok\":true,\"n\":19.901}",
                    "order.json",
                    "{\"id\":12345,\"name\":\"Desk lamp with a long arms\",\"status\":\"active\",\"tags\":[\"home\",\"light\",\"office\"],"
                            + "\"owner\":{\"id\":99,\"name\":\"cus-1\",\"email\":\"c@example.com\"},"
                            + "\"items\":[{\"sku\":\"A-1\",\"qty\":2,\"price\":19.9},{\"sku\":\"B-2\",\"qty\":1,\"price\":120.5}],"
                            + "\"note\":\"Please deliver after five in the afternoon\",\"created\":\"2026-01-02T10:00:00Z\",\"paid\":true,\"currency\":\"EUR\"}"));

    /** A file name, such as {@code dashboard.json}. */
    public final String name;
    /** The document as its source has it. Not to be changed. */
    public final byte[] json;
    /** The priority rules, which may be empty. */
    public final List<Rule> rules;

    /** Keeps the array, without a copy. */
    public Workload(String name, byte[] json, List<Rule> rules) {
        this.name = name;
        this.json = json;
        this.rules = List.copyOf(rules);
    }

    /** The generated documents if there is no corpus; its reference documents if it has them all; else all its JSON files. */
    public static List<Workload> all(String corpus) throws IOException {
        if (corpus.isEmpty()) {
            return Stream.concat(scenarios(corpus).stream(), SyntheticDocuments.otherKinds().stream())
                    .toList();
        }
        List<Workload> all = new ArrayList<>();
        for (String name : corpus.equals(SMALL) ? SMALL_DOCUMENTS.keySet() : fileNames(corpus)) {
            all.add(load(corpus, name));
        }
        return all;
    }

    private static List<String> fileNames(String corpus) throws IOException {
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
    public static Workload load(String corpus, String name) throws IOException {
        if (corpus.equals(SMALL)) {
            return new Workload(
                    name, SMALL_DOCUMENTS.getOrDefault(name, "").getBytes(StandardCharsets.UTF_8), List.of());
        } else if (corpus.isEmpty()) {
            DocumentStore.Version sample = samples()
                    .find(name)
                    .orElseThrow(() -> new IOException("there is no sample '" + name + "'; name a --corpus"));
            return new Workload(name, sample.read(Limits.DEFAULT).root().toByteArray(), sample.rules());
        }
        return new Workload(
                name, Files.readAllBytes(Path.of(corpus, name)), rulesOf(corpus).getOrDefault(name, List.of()));
    }

    /** The server's 5 MB sample, with its rules. */
    public static Workload dashboard() throws IOException {
        return load("", "dashboard.json");
    }

    /** The dashboard, then the corpus's documents that have rules, or without a corpus the {@link SyntheticDocuments} ones. */
    public static List<Workload> scenarios(String corpus) throws IOException {
        List<Workload> all = new ArrayList<>(List.of(dashboard()));
        if (corpus.isEmpty()) {
            all.addAll(SyntheticDocuments.scenarios());
            return all;
        }
        for (String name : rulesOf(corpus).keySet()) {
            all.add(load(corpus, name));
        }
        if (all.size() == 1) {
            throw new IOException("there are no scenarios in " + scenarioFile(corpus));
        }
        return all;
    }

    /** The name without {@code .json}. */
    public String label() {
        return name.replaceFirst("\\.json$", "");
    }

    /** Throws unless the frames rebuild what Jackson reads from the source. */
    public void check(Pjs pjs) throws IOException {
        Reassembler receiver = new Reassembler();
        pjs.plan(json).forEach(receiver::accept);
        ObjectMapper jackson = new ObjectMapper();
        if (!jackson.readTree(receiver.document().toString()).equals(jackson.readTree(json))) {
            throw new IllegalStateException("the frames do not rebuild " + name);
        }
    }

    private static Path scenarioFile(String corpus) {
        return Path.of(corpus).toAbsolutePath().normalize().resolveSibling("scenarios.json");
    }

    private static Map<String, List<Rule>> rulesOf(String corpus) throws IOException {
        Path file = scenarioFile(corpus);
        Map<String, List<Rule>> rules = new LinkedHashMap<>();
        for (JsonNode scenario :
                Files.exists(file) ? new ObjectMapper().readTree(file.toFile()) : List.<JsonNode>of()) {
            String name = scenario.path("file").asText();
            if (name.isEmpty() || !scenario.path("rules").isArray()) {
                throw new IOException(file + ": expected a list of objects, each with \"file\" and \"rules\"");
            }
            try {
                List<Rule> own = rules.computeIfAbsent(name, first -> new ArrayList<>());
                scenario.path("rules").forEach(rule -> own.add(Rule.parse(rule.asText())));
            } catch (InvalidRuleException bad) {
                throw new IOException(file + ", " + name + ": " + bad.getMessage());
            }
        }
        return rules;
    }

    private static DocumentStore samples() {
        // Generated classes would make newer JDKs warn.
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        return Guice.createInjector(
                        new DocumentsModule(),
                        binder -> binder.bind(Settings.class).toInstance(Settings.DEFAULTS))
                .getInstance(DocumentStore.class);
    }
}
