package outside;

import static org.assertj.core.api.Assertions.assertThat;
import static outside.Running.FRAMES;
import static outside.Running.SHOP;
import static outside.Running.header;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.filter.ShallowEtagHeaderFilter;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** What only Spring MVC has. */
class MvcTest {
    static class Basket {
        private String item;

        void put(String chosen) {
            item = chosen;
        }

        String item() {
            return item;
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Beans {
        @Bean
        SecurityFilterChain security(HttpSecurity http) throws Exception {
            return http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated())
                    .httpBasic(Customizer.withDefaults())
                    .csrf(csrf -> csrf.disable())
                    .build();
        }

        @Bean
        InMemoryUserDetailsManager users() {
            return new InMemoryUserDetailsManager(new User("ann", "pw", List.of()), new User("bob", "pw", List.of()));
        }

        @Bean
        ShallowEtagHeaderFilter etags() {
            return new ShallowEtagHeaderFilter();
        }

        @Bean
        @RequestScope
        Basket basket() {
            return new Basket();
        }
    }

    @RestController
    static class Enveloped {
        private final Basket basket;

        Enveloped(Basket basket) {
            this.basket = basket;
        }

        @GetMapping("/context")
        Supplier<List<String>> context() {
            basket.put("lamp");
            MDC.put("order", "o-7");
            return () -> List.of(
                    SecurityContextHolder.getContext().getAuthentication().getName(), MDC.get("order"), basket.item());
        }
    }

    @ControllerAdvice(assignableTypes = Enveloped.class)
    static class Envelope implements ResponseBodyAdvice<Object> {
        @Override
        public boolean supports(MethodParameter returnType, Class<? extends HttpMessageConverter<?>> converter) {
            return true;
        }

        @Override
        public Object beforeBodyWrite(
                Object body,
                MethodParameter returnType,
                MediaType type,
                Class<? extends HttpMessageConverter<?>> converter,
                ServerHttpRequest request,
                ServerHttpResponse response) {
            response.getHeaders().add("X-Advice", "once");
            return Map.of("data", body);
        }
    }

    @Test
    void adviceAppliesAndSuppliersSeeTheUserTheLogFieldsAndTheRequestScope() throws Exception {
        String json = "{\"data\":[\"ann\",\"o-7\",\"lamp\"]}";

        assertThat(SHOP.documentOfFrames("/context")).isEqualTo(json);
        assertThat(SHOP.get("/context", "application/json").body()).isEqualTo(json);
        assertThat(header(SHOP.get("/context", FRAMES), "X-Advice")).isEqualTo("once");
    }

    @Test
    void aGatheredAnswerGetsAShallowEtag() throws Exception {
        String etag = header(SHOP.get("/page", "*/*"), "ETag");

        assertThat(Running.send(SHOP.request("/page", "*/*", "ann").header("If-None-Match", etag))
                        .statusCode())
                .isEqualTo(304);
    }
}
