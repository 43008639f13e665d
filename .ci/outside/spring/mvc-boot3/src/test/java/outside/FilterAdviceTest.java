package outside;

import static org.assertj.core.api.Assertions.assertThat;
import static outside.Running.SHOP;

import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.databind.ser.FilterProvider;
import com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter;
import com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider;
import org.springframework.http.converter.json.MappingJacksonValue;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.core.MethodParameter;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** Advice that chooses a filter by the body, in the way of this line of Spring. */
class FilterAdviceTest {
    @JsonFilter("fields")
    record Person(String hides, Supplier<String> name, String salary) {}

    @RestController
    static class People {
        @GetMapping("/person")
        Person person() {
            return new Person("salary", () -> "Ann", "high");
        }
    }

    @ControllerAdvice(assignableTypes = People.class)
    static class Fields implements ResponseBodyAdvice<Object> {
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
            MappingJacksonValue filtered = new MappingJacksonValue(body);
            filtered.setFilters(filters((Person) body));
            return filtered;
        }

        private static FilterProvider filters(Person person) {
            return new SimpleFilterProvider()
                    .addFilter("fields", SimpleBeanPropertyFilter.serializeAllExcept("hides", person.hides()));
        }
    }

    @Test
    void theFilterApplies() throws Exception {
        assertThat(SHOP.documentOfFrames("/person")).isEqualTo("{\"name\":\"Ann\"}");
        assertThat(SHOP.get("/person", "application/json").body()).isEqualTo("{\"name\":\"Ann\"}");
    }
}
