package dev.pjs.infrastructure.jackson;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter;
import com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.module.blackbird.BlackbirdModule;
import dev.pjs.infrastructure.jackson.contract.Jackson;
import dev.pjs.infrastructure.jackson.contract.Jackson2Handlers;
import dev.pjs.infrastructure.jackson.contract.MapperContract;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The contract of both mappers, on Jackson 2. */
class Jackson2ContractTest extends MapperContract {
    @Override
    protected Jackson newJackson() {
        return new Configuration();
    }

    @Test
    @EnabledIfSystemProperty(
            named = "jackson.expected",
            matches = ".+",
            disabledReason = "only for the run on another Jackson")
    void theOtherJacksonIsInUse() {
        JsonMapper mapper = new JsonMapper();

        assertThat(List.of(mapper.version(), mapper.getFactory().version()))
                .allSatisfy(version -> assertThat(version).hasToString(System.getProperty("jackson.expected")));
    }

    private static final class Configuration implements Jackson {
        private final List<Consumer<JsonMapper.Builder>> changes = new ArrayList<>();
        private Function<ObjectWriter, ObjectWriter> writer = Function.identity();

        @Override
        public void enable(Option option) {
            changes.add(builder -> apply(option, builder));
        }

        private static JsonMapper.Builder apply(Option option, JsonMapper.Builder builder) {
            SimpleModule module = new SimpleModule(option.name());
            return switch (option) {
                case SNAKE_CASE -> builder.propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);
                case INDENT -> builder.enable(SerializationFeature.INDENT_OUTPUT);
                case WRAP_ROOT -> builder.enable(SerializationFeature.WRAP_ROOT_VALUE);
                case STATIC_TYPING -> builder.enable(MapperFeature.USE_STATIC_TYPING);
                case DEFAULT_TYPING ->
                    builder.activateDefaultTyping(BasicPolymorphicTypeValidator.builder()
                            .allowIfBaseType(Object.class)
                            .build());
                case BLACKBIRD -> builder.addModule(new BlackbirdModule());
                case FUTURE_SERIALIZER ->
                    builder.addModule(
                            module.addSerializer(CompletableFuture.class, untyped(new Jackson2Handlers.FutureState())));
                case STRING_SERIALIZER ->
                    builder.addModule(module.addSerializer(String.class, new Jackson2Handlers.Mask()));
                case ASSIGNED_MASK -> builder.addModule(module.setSerializerModifier(new SecretsMasker()));
            };
        }

        @SuppressWarnings("unchecked")
        private static JsonSerializer<Object> untyped(JsonSerializer<?> serializer) {
            return (JsonSerializer<Object>) serializer;
        }

        @Override
        public void addMixIn(Class<?> target, Class<?> mixIn) {
            changes.add(builder -> builder.addMixIn(target, mixIn));
        }

        @Override
        public void keepOnly(String... names) {
            changes.add(builder -> builder.filterProvider(
                    new SimpleFilterProvider().setDefaultFilter(SimpleBeanPropertyFilter.filterOutAllExcept(names))));
        }

        @Override
        public void useView(Class<?> view) {
            writer = writer.andThen(before -> before.withView(view));
        }

        @Override
        public void useRootType(Type type) {
            writer = writer.andThen(
                    before -> before.forType(before.getTypeFactory().constructType(type)));
        }

        @Override
        public String write(Object value) {
            try {
                return writer.apply(build().writer()).writeValueAsString(value);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }

        @Override
        public Object pjsMapper() {
            return PjsMapper.of(build()).withWriter(writer::apply);
        }

        private JsonMapper build() {
            JsonMapper.Builder builder = JsonMapper.builder().addModule(new Jdk8Module());
            changes.forEach(change -> change.accept(builder));
            return builder.build();
        }
    }

    private static final class SecretsMasker extends BeanSerializerModifier {
        private static final long serialVersionUID = 1;

        @Override
        public List<BeanPropertyWriter> changeProperties(
                SerializationConfig config, BeanDescription bean, List<BeanPropertyWriter> writers) {
            writers.stream()
                    .filter(writer -> writer.getName().equals("secret"))
                    .forEach(writer -> writer.assignSerializer(new Jackson2Handlers.Mask()));
            return writers;
        }
    }
}
