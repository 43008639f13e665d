package outside;

import static dev.pjs.priority.JsonPriority.CRITICAL;
import static dev.pjs.priority.JsonPriority.LOW;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonView;
import dev.pjs.infrastructure.spring.PjsRules;
import dev.pjs.priority.JsonPriority;
import dev.pjs.topic.Topic;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.http.CacheControl;
import org.springframework.http.ResponseEntity;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An ordinary application. Tests set its fields to decide what it answers, and when. */
@SpringBootApplication(proxyBeanMethods = false)
@RestController
public class Shop {
    interface Customer {}

    interface Staff extends Customer {}

    /** The application's mapper writes only its last digits. */
    record Card(String number) {}

    record Account(String fullName, Card card, String password) {}

    interface AccountMixIn {
        @JsonIgnore
        String password();
    }

    record Page(
            @JsonPriority(CRITICAL) String title,
            Account owner,
            @JsonPriority(LOW) CompletableFuture<Account> seller,
            Supplier<Integer> stock,
            Callable<String> note) {}

    record Price(@JsonView(Customer.class) int retail, @JsonView(Staff.class) int cost) {}

    record Offer(@JsonView(Customer.class) Supplier<Price> price, @JsonView(Staff.class) String memo) {}

    record Audited(@JsonView(Customer.class) int id, @JsonView(Staff.class) Supplier<String> audit) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
    interface Pet {}

    record Cat(String name) implements Pet {}

    /** A late type of the application's own. */
    record Lookup<T>(T result) {}

    static class SoldOut extends RuntimeException {}

    static final Account ANN = new Account("Ann", new Card("4111111111111234"), "secret");

    final Topic scores = new Topic();
    volatile CompletableFuture<Account> seller = CompletableFuture.completedFuture(ANN);
    volatile int firstRow;

    @Bean
    static MeterRegistry registry() {
        return new SimpleMeterRegistry();
    }

    /** Hashing would only slow the tests down. */
    @Bean
    static PasswordEncoder passwords() {
        return new PasswordEncoder() {
            @Override
            public String encode(CharSequence raw) {
                return raw.toString();
            }

            @Override
            public boolean matches(CharSequence raw, String encoded) {
                return encoded.contentEquals(raw);
            }
        };
    }

    @GetMapping(path = "/page", produces = "application/json")
    Page page() {
        return new Page("Lamps", ANN, seller, () -> 3, () -> "new");
    }

    @GetMapping("/account")
    Account account() {
        return ANN;
    }

    @GetMapping("/future")
    CompletableFuture<Page> future() {
        return CompletableFuture.supplyAsync(this::page);
    }

    @GetMapping(path = "/entity", produces = "application/vnd.shop+json")
    ResponseEntity<Page> entity() {
        return ResponseEntity.status(201)
                .header("X-Shop", "north")
                .varyBy("X-Tenant")
                .cacheControl(CacheControl.empty().cachePrivate())
                .body(page());
    }

    @GetMapping("/nested")
    Map<String, Object> nested() {
        return Map.of("rows", List.of(1, Map.of("late", (Supplier<Object>) () -> new Lookup<>(ANN.card()))));
    }

    @GetMapping("/lookup")
    List<Lookup<String>> lookup() {
        return List.of(new Lookup<>("found"));
    }

    @GetMapping("/offer")
    @JsonView(Customer.class)
    Offer offer() {
        return new Offer(() -> new Price(10, 4), "hidden");
    }

    @GetMapping("/audited")
    @JsonView(Customer.class)
    Audited audited() {
        return new Audited(7, () -> "hidden");
    }

    @GetMapping("/pets")
    List<Pet> pets() {
        return List.of(new Cat("Tom"));
    }

    @GetMapping("/ranked")
    @PjsRules("$.name=critical")
    Cat ranked(@RequestParam(name = "format", defaultValue = "Tom") String name) {
        return new Cat(name);
    }

    @GetMapping("/text")
    String text() {
        return "as it was";
    }

    @GetMapping("/rows")
    ResponseEntity<Map<String, List<String>>> rows() {
        List<String> rows = IntStream.range(firstRow, 300).mapToObj(n -> "row " + n).toList();
        return ResponseEntity.ok().eTag("\"" + firstRow + '"').body(Map.of("rows", rows));
    }

    @PostMapping("/search")
    Map<String, List<String>> search(@RequestBody Map<String, String> unused) {
        return rows().getBody();
    }

    @GetMapping("/scores")
    Topic scores() {
        return scores;
    }

    @GetMapping("/sold-out")
    Page soldOut() {
        throw new SoldOut();
    }

    @ExceptionHandler
    ResponseEntity<Map<String, String>> handle(SoldOut unused) {
        return ResponseEntity.status(410).body(Map.of("reason", "sold out"));
    }
}
