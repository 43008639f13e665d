package dev.pjs.infrastructure.spring.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializable;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.jsontype.TypeSerializer;
import dev.pjs.document.JsonBinding;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.infrastructure.jackson.PjsMapper;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.http.codec.json.Jackson2CodecSupport;
import org.springframework.http.converter.json.AbstractJackson2HttpMessageConverter;
import org.springframework.http.converter.json.MappingJacksonValue;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.MimeType;
import org.springframework.util.TypeUtils;
import org.springframework.util.function.SingletonSupplier;

/** The converters and encoders of Jackson 2. */
@SuppressWarnings("removal") // Spring 7 deprecates them, and they are all that Spring 6 has
final class Jackson2 implements JacksonVersion {
    private final BeanFactory beans;
    private final Map<ObjectMapper, Mapper> mappers = new ConcurrentReferenceHashMap<>();

    Jackson2(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public boolean owns(Object codec) {
        return codec instanceof AbstractJackson2HttpMessageConverter || codec instanceof Jackson2CodecSupport;
    }

    @Override
    public @Nullable JsonBinding primaryBinding() {
        ObjectMapper mapper = beans.getBeanProvider(ObjectMapper.class).getIfUnique();
        return mapper == null
                ? null
                : mappers.computeIfAbsent(mapper, json -> new Mapper(json, beans))
                        .pjs
                        .obtain();
    }

    @Override
    public @Nullable ApplicationMapper mapperOf(Object codec, Class<?> type, MimeType mediaType) {
        ObjectMapper mapper;
        if (codec instanceof AbstractJackson2HttpMessageConverter converter) {
            mapper = JacksonVersion.select(
                    converter.getObjectMappersForType(type), converter.getObjectMapper(), mediaType);
        } else {
            Jackson2CodecSupport encoder = (Jackson2CodecSupport) codec;
            mapper = JacksonVersion.select(encoder.getObjectMappersForType(type), encoder.getObjectMapper(), mediaType);
        }
        if (mapper == null) {
            return null;
        }
        String format = mapper.getFactory().getFormatName();
        return format == null || format.equals(JsonFactory.FORMAT_NAME_JSON)
                ? mappers.computeIfAbsent(mapper, json -> new Mapper(json, beans))
                : null;
    }

    private static final class Mapper implements ApplicationMapper {
        private final ObjectMapper mapper;
        private final SingletonSupplier<PjsMapper> pjs;
        private final LateValueFinder finder;

        Mapper(ObjectMapper mapper, BeanFactory beans) {
            this.mapper = mapper;
            // A mapper that PJS cannot copy must fail only the requests that need PJS, so another knows the late types.
            this.pjs = SingletonSupplier.of(
                    () -> ApplicationMappers.customize(PjsMapper.of(mapper), PjsMapper.class, beans));
            PjsMapper lateTypes =
                    ApplicationMappers.customize(PjsMapper.of(new ObjectMapper()), PjsMapper.class, beans);
            this.finder = new LateValueFinder(lateTypes::isLate, this::properties);
        }

        @Override
        public Object valueOf(Object body) {
            return body instanceof MappingJacksonValue wrapper ? wrapper.getValue() : body;
        }

        @Override
        public boolean hasLateValues(Object value) {
            return finder.finds(value);
        }

        @Override
        public Object probe(Object body, Type declared, Consumer<BodyWriter> report) {
            JavaType root = rootType(declared, valueOf(body));
            Probe probe = new Probe(config -> report.accept(new Writer(this, writer -> like(config, writer, root))));
            if (!(body instanceof MappingJacksonValue wrapper)) {
                return probe;
            }
            MappingJacksonValue wrapped = new MappingJacksonValue(probe);
            wrapped.setSerializationView(wrapper.getSerializationView());
            wrapped.setFilters(wrapper.getFilters());
            return wrapped;
        }

        /** Spring tells Jackson the declared type of a container, which keeps the type ids of its elements. */
        private @Nullable JavaType rootType(Type declared, Object value) {
            JavaType type = TypeUtils.isAssignable(declared, value.getClass()) ? mapper.constructType(declared) : null;
            return type != null && (type.isContainerType() || type.isTypeOrSubTypeOf(Optional.class)) ? type : null;
        }

        private Stream<Member> properties(Class<?> type) {
            BeanDescription bean = mapper.getSerializationConfig().introspect(mapper.constructType(type));
            Stream<AnnotatedMember> named = bean.findProperties().stream()
                    .filter(BeanPropertyDefinition::couldSerialize)
                    .map(property -> property.hasField() ? property.getField() : property.getAccessor());
            return Stream.concat(named, Stream.of(bean.findAnyGetter(), bean.findJsonValueAccessor()))
                    .filter(Objects::nonNull)
                    .map(AnnotatedMember::getMember);
        }

        private static ObjectWriter like(SerializationConfig config, ObjectWriter writer, @Nullable JavaType root) {
            ObjectWriter changed = writer.withView(config.getActiveView()).with(config.getAttributes());
            changed = config.getFilterProvider() == null ? changed : changed.with(config.getFilterProvider());
            return root == null ? changed : changed.forType(root);
        }
    }

    private record Writer(Mapper owner, UnaryOperator<ObjectWriter> settings) implements BodyWriter {
        @Override
        public Draft draft(Object value, LateContext context, Limits limits) {
            PjsMapper pjs = owner.pjs.obtain().withWriter(settings).withContext(context.threadLocals());
            for (var start : context.values().entrySet()) {
                pjs = pjs.withLateValue(LateContext.untyped(start.getKey()), start.getValue());
            }
            for (var start : context.items().entrySet()) {
                pjs = pjs.withLateItems(LateContext.untyped(start.getKey()), start.getValue());
            }
            return pjs.draft(value, limits);
        }

        @Override
        public byte[] unchanged(Object value) throws IOException {
            return settings.apply(owner.mapper.writer()).writeValueAsBytes(value);
        }
    }

    private record Probe(Consumer<SerializationConfig> report) implements JsonSerializable {
        @Override
        public void serialize(JsonGenerator json, SerializerProvider provider) throws IOException {
            report.accept(provider.getConfig());
            json.writeNull();
        }

        @Override
        public void serializeWithType(JsonGenerator json, SerializerProvider provider, TypeSerializer unused)
                throws IOException {
            serialize(json, provider);
        }
    }
}
