package dev.pjs.infrastructure.client;

import static dev.pjs.infrastructure.client.MockServer.CLIENT;
import static dev.pjs.infrastructure.client.MockServer.failureOf;
import static dev.pjs.infrastructure.client.MockServer.frames;
import static dev.pjs.infrastructure.client.MockServer.text;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.lines;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.document.Document;
import dev.pjs.infrastructure.client.MockServer.Responder;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Updates that break off, do not fit or are refused. */
class VersionsTest {
    private static final String OLD = "{\"a\":1,\"b\":1}";
    private static final String NEW = "{\"a\":2,\"b\":2}";
    private static final SavedDocument SAVED = new SavedDocument("A".repeat(22), OptionalInt.empty(), Document.of(OLD));
    private static final List<String> UPDATE = List.of(
            "{\"type\":\"edit\",\"seq\":0,\"base\":\"" + SAVED.version()
                    + "\",\"priority\":90,\"path\":\"\",\"edit\":{\"a\":2}}",
            "{\"type\":\"edit\",\"seq\":1,\"priority\":50,\"path\":\"\",\"edit\":{\"b\":2}}",
            "{\"type\":\"complete\",\"seq\":2,\"version\":\"" + "B".repeat(22) + "\"}");
    private static final Responder REFUSED = text(403, "text/plain", "no");

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onlyWholeVersionsAreSavedAndShownUnlessSectionsAreAskedFor(boolean sections) {
        List<String> shown = new CopyOnWriteArrayList<>();
        List<String> saved = new CopyOnWriteArrayList<>();
        try (MockServer server = new MockServer(frames(UPDATE.subList(0, 1)), REFUSED, frames(UPDATE))) {
            PjsRequest.Builder request = server.request().from(SAVED).onFrame((document, frame) -> {
                shown.add(document.snapshot("").orElseThrow().toString());
                saved.add(document.save().orElseThrow().value().toString());
            });
            LiveDocument page = CLIENT.load((sections ? request.sections() : request).build());

            failureOf(page.done(), Kind.HTTP);
            assertThat(page.snapshot("").orElseThrow()).hasToString(OLD);
            assertThat(page.isStale()).isTrue();
            assertThat(page.retry().join()).hasToString(NEW);
            assertThat(page.isStale()).isFalse();
            String half = "{\"a\":2,\"b\":1}";
            assertThat(shown).isEqualTo(sections ? List.of(half, half, NEW, NEW) : List.of(OLD, OLD, OLD, NEW));
            assertThat(saved).containsExactly(OLD, OLD, OLD, NEW);
            assertThat(server.queries()).containsOnly("pjs_since=" + SAVED.version());
        }
    }

    @Test
    void aWatchOutlastsTheRetriesAndEndsWhenItIsRefused() {
        List<Responder> answers = new ArrayList<>(Collections.nCopies(6, text(500, "text/plain", "down")));
        answers.addAll(List.of(frames(UPDATE), REFUSED));
        List<Boolean> stale = new CopyOnWriteArrayList<>();
        try (MockServer server = new MockServer(answers.toArray(Responder[]::new))) {
            LiveDocument page = CLIENT.load(server.request()
                    .from(SAVED)
                    .watch()
                    .onStale(document -> stale.add(document.isStale()))
                    .build());

            assertThat(failureOf(page.watchEnd(), Kind.HTTP).status()).hasValue(403);
            assertThat(page.done().join()).hasToString(NEW);
            assertThat(page.isWatching()).isFalse();
            assertThat(stale).containsExactly(false, true);
            assertThat(server.queries()).hasSize(8).endsWith("pjs_watch=true&pjs_since=" + "B".repeat(22));
        }
    }

    @Test
    void afterAnUpdateThatDoesNotFitTheWholeDocumentIsAskedFor() {
        SavedDocument damaged = new SavedDocument(SAVED.version(), OptionalInt.empty(), Document.of("[]"));
        try (MockServer server =
                new MockServer(frames(UPDATE), frames(lines(flat(NEW).versioned())))) {
            LiveDocument page = CLIENT.load(server.request().from(damaged).build());

            failureOf(page.done(), Kind.PROTOCOL);
            assertThat(page.retry().join()).hasToString(NEW);
            assertThat(server.queries()).endsWith("pjs_since=0");
        }
    }

    @Test
    void aRefreshOfALoadWithoutAVersionKeepsTheOldContentUntilTheNewIsWhole() {
        List<String> next = lines(flat(NEW).versioned());
        try (MockServer server = new MockServer(
                frames(lines(flat(OLD))), frames(next.subList(0, 1)), REFUSED, frames(next.subList(1, next.size())))) {
            LiveDocument page = server.load();
            page.done().join();

            failureOf(page.refresh(), Kind.HTTP);
            assertThat(page.when("/b", Integer.class).join()).isEqualTo(1);
            assertThat(page.isStale()).isTrue();
            assertThat(page.refresh().join()).hasToString(NEW);
            assertThat(page.when("/b", Integer.class).join()).isEqualTo(2);
            assertThat(page.version()).contains(Document.of(NEW).version());
        }
    }

    @Test
    void aSavedDocumentIsWrittenAndReadAsJson() {
        String json = "{\"version\":\"" + SAVED.version() + "\",\"total\":9,\"value\":[19.90]}";

        assertThat(SavedDocument.parse(json.getBytes(UTF_8)).toByteArray())
                .asString(UTF_8)
                .isEqualTo(json);
        for (String bad : List.of("", "[]", "{\"version\":\"x\",\"value\":1}", json.replace("9,", "-1,"))) {
            assertThatThrownBy(() -> SavedDocument.parse(bad.getBytes(UTF_8)))
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }
}
