package dev.pjs.infrastructure.jackson;

import static dev.pjs.priority.JsonPriority.HIGH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.ser.SerializerFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.pjs.priority.JsonPriority;
import dev.pjs.testing.Streams;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** How the user's own mapper is taken over. The rest is in the contract. */
@SuppressWarnings("UnusedVariable") // Jackson reads them
class PjsMapperTest {
    record Order(@JsonPriority(HIGH) String title) {}

    private static final Order ORDER = new Order("t");

    @Test
    void theMapperIsLeftAsItWasEvenIfItIsASubclass() throws IOException {
        ObjectMapper own = new ObjectMapper() {
            private static final long serialVersionUID = 1;
        };
        SerializerFactory serializers = own.getSerializerFactory();

        assertThat(Streams.rebuild(PjsMapper.of(own).plan(ORDER))).isEqualTo(own.writeValueAsString(ORDER));

        assertThat(own.getSerializerFactory()).isSameAs(serializers);
        assertThat(own.getFactory().getCodec()).isSameAs(own);
        assertThat(own.getSerializerProviderInstance()
                        .findValueSerializer(Order.class)
                        .properties())
                .toIterable()
                .noneMatch(PriorityPropertyWriter.class::isInstance);
    }

    @Test
    void aTypeIsInspectedOnce() {
        AtomicInteger inspections = new AtomicInteger();
        PjsMapper counting =
                PjsMapper.of(new ObjectMapper().setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
                    private static final long serialVersionUID = 1;

                    @Override
                    public String[] findSerializationPropertyOrder(AnnotatedClass type) {
                        inspections.addAndGet(type.getRawType() == Order.class ? 1 : 0);
                        return null;
                    }
                }));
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
