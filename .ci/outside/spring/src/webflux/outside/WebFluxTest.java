package outside;

import static org.assertj.core.api.Assertions.assertThat;
import static outside.Running.FRAMES;
import static outside.Running.SHOP;
import static outside.Running.next;

import com.fasterxml.jackson.annotation.JsonView;
import java.io.BufferedReader;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpStatus;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** What only WebFlux has. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WebFluxTest {
    private static final CountDownLatch CANCELLED = new CountDownLatch(1);

    @Configuration(proxyBeanMethods = false)
    static class Beans {
        @Bean
        SecurityWebFilterChain security(ServerHttpSecurity http) {
            return http.authorizeExchange(exchanges -> exchanges.anyExchange().authenticated())
                    .httpBasic(Customizer.withDefaults())
                    .csrf(csrf -> csrf.disable())
                    .build();
        }

        /** Closing one application must not stop the event loops of another. */
        @Bean
        ReactorResourceFactory reactorResources() {
            ReactorResourceFactory resources = new ReactorResourceFactory();
            resources.setUseGlobalResources(false);
            return resources;
        }

        @Bean
        MapReactiveUserDetailsService users() {
            return new MapReactiveUserDetailsService(
                    new User("ann", "pw", List.of()), new User("bob", "pw", List.of()));
        }
    }

    record Who(Mono<String> one, Flux<String> many) {}

    @RestController
    static class Reactive {
        @GetMapping("/context")
        Mono<Who> context() {
            Mono<String> user = ReactiveSecurityContextHolder.getContext()
                    .map(context -> context.getAuthentication().getName());
            return Mono.just(new Who(user, user.repeat(1)));
        }

        @GetMapping("/offers")
        @JsonView(Shop.Customer.class)
        Flux<Shop.Offer> offers() {
            return Flux.range(1, 2).map(n -> new Shop.Offer(() -> new Shop.Price(n, 0), "hidden"));
        }

        @GetMapping("/cats")
        Flux<Shop.Pet> cats() {
            return Flux.just(new Shop.Cat("Tom"));
        }

        @GetMapping("/none")
        Flux<Shop.Cat> none() {
            return Flux.empty();
        }

        @GetMapping("/refused")
        Flux<Shop.Cat> refused() {
            return Flux.error(new ResponseStatusException(HttpStatus.CONFLICT));
        }

        @GetMapping("/endless")
        Flux<Shop.Account> endless() {
            return Flux.just(Shop.ANN).concatWith(Flux.never()).doOnCancel(CANCELLED::countDown);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /context | {"one":"ann","many":["ann","ann"]}
            /offers  | [{"price":{"retail":1}},{"price":{"retail":2}}]
            /cats    | [{"@type":"Shop$Cat","name":"Tom"}]
            /none    | []
            """)
    void publishersSeeTheContextAndTheView(String path, String json) throws Exception {
        assertThat(SHOP.documentOfFrames(path)).isEqualTo(json);
        assertThat(SHOP.get(path, "application/json").body()).isEqualToIgnoringWhitespace(json);
    }

    @Test
    void aFluxThatFailsAtOnceGivesItsStatus() throws Exception {
        assertThat(SHOP.get("/refused", FRAMES).statusCode()).isEqualTo(409);
    }

    @Test
    void aFluxGrowsUntilItsReaderLeaves() throws Exception {
        try (BufferedReader lines = SHOP.lines("/endless")) {
            while (!next(lines).toString().contains("*1234")) {
                assertThat(CANCELLED.getCount()).isOne();
            }
        }
        CANCELLED.await();
    }
}
