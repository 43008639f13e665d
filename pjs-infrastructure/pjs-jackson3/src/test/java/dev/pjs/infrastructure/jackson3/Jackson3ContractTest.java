package dev.pjs.infrastructure.jackson3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pjs.infrastructure.jackson.contract.Jackson;
import dev.pjs.infrastructure.jackson.contract.Jackson3Handlers;
import dev.pjs.infrastructure.jackson.contract.MapperContract;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.BeanPropertyWriter;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.std.SimpleBeanPropertyFilter;
import tools.jackson.databind.ser.std.SimpleFilterProvider;
import tools.jackson.module.blackbird.BlackbirdModule;

/** The contract of both mappers, on Jackson 3. */
class Jackson3ContractTest extends MapperContract {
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

        assertThat(List.of(mapper.version(), mapper.tokenStreamFactory().version()))
                .allSatisfy(version -> assertThat(version).hasToString(System.getProperty("jackson.expected")));
    }

    private static final class Configuration implements Jackson {
        private final List<Consumer<JsonMapper.Builder>> changes = new ArrayList<>();
        private Function<ObjectWriter, ObjectWriter> writer = Function.identity();

        @Override
        public void enable(Option option) {
            assumeTrue(
                    option != Option.BLACKBIRD
                            || new JsonMapper().version().getMinorVersion() < 3
                            || Runtime.version().feature() >= 25,
                    "Blackbird 3.3 needs Java 25");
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
                            module.addSerializer(CompletableFuture.class, untyped(new Jackson3Handlers.FutureState())));
                case STRING_SERIALIZER ->
                    builder.addModule(module.addSerializer(String.class, new Jackson3Handlers.Mask()));
                case ASSIGNED_MASK -> builder.addModule(module.setSerializerModifier(new SecretsMasker()));
            };
        }

        @SuppressWarnings("unchecked")
        private static ValueSerializer<Object> untyped(ValueSerializer<?> serializer) {
            return (ValueSerializer<Object>) serializer;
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
            writer =
                    writer.andThen(before -> before.forType(before.typeFactory().constructType(type)));
        }

        @Override
        public String write(Object value) {
            return writer.apply(build().writer()).writeValueAsString(value);
        }

        @Override
        public Object pjsMapper() {
            return PjsMapper.of(build()).withWriter(writer::apply);
        }

        private JsonMapper build() {
            JsonMapper.Builder builder = JsonMapper.builder()
                    .enable(SerializationFeature.FAIL_ON_EMPTY_BEANS)
                    .enable(MapperFeature.DEFAULT_VIEW_INCLUSION);
            changes.forEach(change -> change.accept(builder));
            return builder.build();
        }
    }

    private static final class SecretsMasker extends ValueSerializerModifier {
        private static final long serialVersionUID = 1;

        @Override
        public List<BeanPropertyWriter> changeProperties(
                SerializationConfig config, BeanDescription.Supplier bean, List<BeanPropertyWriter> writers) {
            writers.stream()
                    .filter(writer -> writer.getName().equals("secret"))
                    .forEach(writer -> writer.assignSerializer(new Jackson3Handlers.Mask()));
            return writers;
        }
    }
}
