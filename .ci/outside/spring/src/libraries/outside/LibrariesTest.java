package outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static outside.Running.SHOP;

import dev.pjs.infrastructure.record.Records;
import io.micrometer.context.ContextRegistry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** With pjs-infrastructure, its records, and Micrometer's context propagation on the class path. */
class LibrariesTest {
    private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    @RestController
    static class Exports {
        @GetMapping("/export")
        ResponseEntity<Records> export() {
            return ResponseEntity.ok().header("X-Shop", "north").body(Records.of(List.of(Map.of("n", 1))));
        }

        @GetMapping("/cards")
        Records cards() {
            return Records.of(List.of(Map.of("card", new Shop.Card("4111111111111111"))));
        }

        @GetMapping("/broken-export")
        Records broken() {
            return Records.of(Stream.iterate(200_000, n -> n - 1).map(n -> Map.of("n", 1_000_000 / n)));
        }

        @GetMapping("/tenant")
        Map<String, Supplier<String>> tenant() {
            TENANT.set("north");
            return Map.of("tenant", TENANT::get);
        }
    }

    @Test
    void recordsComeInTheFormatThatIsAskedFor() throws Exception {
        assertThat(SHOP.get("/export", "*/*").body()).isEqualTo("{\"n\":1}\n");
        assertThat(SHOP.get("/export", "text/csv").body().lines()).containsExactly("n", "1");
        assertThat(SHOP.get("/export?pjs_format=csv", "*/*").body().lines()).containsExactly("n", "1");
        assertThat(Running.header(SHOP.get("/export", "*/*"), "X-Shop")).isEqualTo("north");
    }

    @Test
    void recordsAreMaskedAsTheApplicationsOtherAnswersAre() throws Exception {
        assertThat(SHOP.get("/cards", "*/*").body()).isEqualTo("{\"card\":\"*1111\"}\n");
    }

    @Test
    void recordsThatFailMidwayDoNotLookComplete() {
        assertThatThrownBy(() -> SHOP.get("/broken-export", "*/*")).isInstanceOf(IOException.class);
    }

    @Test
    void suppliersSeeRegisteredThreadLocals() throws Exception {
        ContextRegistry.getInstance().registerThreadLocalAccessor("tenant", TENANT);

        assertThat(SHOP.documentOfFrames("/tenant")).isEqualTo("{\"tenant\":\"north\"}");
    }
}
