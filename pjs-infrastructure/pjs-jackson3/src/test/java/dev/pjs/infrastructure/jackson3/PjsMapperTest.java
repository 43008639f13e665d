package dev.pjs.infrastructure.jackson3;

import static dev.pjs.priority.JsonPriority.HIGH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.priority.JsonPriority;
import dev.pjs.testing.Streams;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.dataformat.yaml.YAMLMapper;

/** How the user's own mapper is taken over. The rest is in the contract. */
@SuppressWarnings("UnusedVariable") // Jackson reads them
class PjsMapperTest {
    record Order(@JsonPriority(HIGH) String title) {}

    private static final Order ORDER = new Order("t");

    @Test
    void aSubclassOfJsonMapperIsTakenAndOneThatCannotBeRebuiltIsRefused() {
        JsonMapper own = new JsonMapper() {
            private static final long serialVersionUID = 1;
        };
        ObjectMapper other = new ObjectMapper() {
            private static final long serialVersionUID = 1;
        };

        assertThat(Streams.rebuild(PjsMapper.of(own).plan(ORDER))).isEqualTo(own.writeValueAsString(ORDER));
        assertThatThrownBy(() -> PjsMapper.of(other))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("overrides rebuild");
    }

    @Test
    void aTypeIsInspectedOnce() {
        AtomicInteger inspections = new AtomicInteger();
        PjsMapper counting = PjsMapper.of(JsonMapper.builder()
                .annotationIntrospector(new JacksonAnnotationIntrospector() {
                    private static final long serialVersionUID = 1;

                    @Override
                    public String[] findSerializationPropertyOrder(MapperConfig<?> config, AnnotatedClass type) {
                        inspections.addAndGet(type.getRawType() == Order.class ? 1 : 0);
                        return null;
                    }
                })
                .build());
        counting.plan(ORDER);
        int first = inspections.get();

        counting.plan(List.of(ORDER, ORDER));
        counting.withWriter(writer -> writer.withView(Object.class)).plan(ORDER);

        assertThat(first).isPositive();
        assertThat(inspections).hasValue(first);
    }

    @Test
    void aMapperOfAnotherFormatIsRefused() {
        assertThatThrownBy(() -> PjsMapper.of(new YAMLMapper())).hasMessageContaining("YAML (expected JSON)");
    }
}
