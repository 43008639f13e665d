package dev.pjs.examples;

import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.priority.Rule;
import dev.pjs.transport.netty.server.PjsServer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A replaced binding: the server's documents come from a map, as they might from a database. */
public record MapStore(Map<String, String> texts) implements DocumentStore {

    /** Starts a server on the documents of a map, which may change while it runs. */
    public static PjsServer serve(Map<String, String> texts, Settings settings) throws IOException {
        return PjsServer.start(
                settings, binder -> binder.bind(DocumentStore.class).toInstance(new MapStore(texts)));
    }

    @Override
    public Optional<Version> find(String path) {
        return Optional.ofNullable(texts.get(path)).map(Text::new);
    }

    @Override
    public List<Listing> list(int most) {
        return texts.entrySet().stream()
                .map(entry -> new Listing(entry.getKey(), new Text(entry.getValue()).utf8().length))
                .sorted(Comparator.comparing(Listing::path))
                .limit(most)
                .toList();
    }

    /** Equal while the text is the same, so the server indexes and plans each version once. */
    private record Text(String json) implements Version {
        byte[] utf8() {
            return json.getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public Document read(Limits limits) {
            return Document.of(utf8(), limits);
        }

        @Override
        public List<Rule> rules() {
            return List.of(Rule.parse("$.id=critical"));
        }
    }
}
