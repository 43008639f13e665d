package dev.pjs.infrastructure.spring.json;

import dev.pjs.document.JsonBinding;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.infrastructure.jackson3.PjsMapper;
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
import org.springframework.http.codec.JacksonCodecSupport;
import org.springframework.http.converter.AbstractJacksonHttpMessageConverter;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.MimeType;
import org.springframework.util.TypeUtils;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JacksonSerializable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.introspect.ClassIntrospector;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.jsontype.TypeSerializer;

/** The converters and encoders of Jackson 3. */
final class Jackson3 implements JacksonVersion {
    private final BeanFactory beans;
    private final Map<ObjectMapper, Mapper> mappers = new ConcurrentReferenceHashMap<>();

    Jackson3(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public boolean owns(Object codec) {
        return codec instanceof AbstractJacksonHttpMessageConverter || codec instanceof JacksonCodecSupport;
    }

    @Override
    public @Nullable JsonBinding primaryBinding() {
        ObjectMapper mapper = beans.getBeanProvider(JsonMapper.class).getIfUnique();
        return mapper == null
                ? null
                : mappers.computeIfAbsent(mapper, json -> new Mapper(json, beans))
                        .pjs
                        .obtain();
    }

    @Override
    public @Nullable ApplicationMapper mapperOf(Object codec, Class<?> type, MimeType mediaType) {
        ObjectMapper mapper;
        if (codec instanceof AbstractJacksonHttpMessageConverter<?> converter) {
            mapper = JacksonVersion.<ObjectMapper>select(
                    converter.getMappersForType(type), converter.getMapper(), mediaType);
        } else {
            JacksonCodecSupport<?> encoder = (JacksonCodecSupport<?>) codec;
            mapper = JacksonVersion.<ObjectMapper>select(
                    encoder.getMappersForType(type), encoder.getMapper(), mediaType);
        }
        if (mapper == null) {
            return null;
        }
        return JsonFactory.FORMAT_NAME_JSON.equals(mapper.tokenStreamFactory().getFormatName())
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
                    ApplicationMappers.customize(PjsMapper.of(JsonMapper.shared()), PjsMapper.class, beans);
            this.finder = new LateValueFinder(lateTypes::isLate, this::properties);
        }

        @Override
        public Object valueOf(Object body) {
            return body;
        }

        @Override
        public boolean hasLateValues(Object value) {
            return finder.finds(value);
        }

        @Override
        public Object probe(Object body, Type declared, Consumer<BodyWriter> report) {
            JavaType root = rootType(declared, body);
            return new Probe(config -> report.accept(new Writer(this, writer -> like(config, writer, root))));
        }

        /** Spring tells Jackson the declared type of a container, which keeps the type ids of its elements. */
        private @Nullable JavaType rootType(Type declared, Object value) {
            JavaType type = TypeUtils.isAssignable(declared, value.getClass()) ? mapper.constructType(declared) : null;
            return type != null && (type.isContainerType() || type.isTypeOrSubTypeOf(Optional.class)) ? type : null;
        }

        private Stream<Member> properties(Class<?> type) {
            JavaType javaType = mapper.constructType(type);
            ClassIntrospector classes = mapper.serializationConfig().classIntrospectorInstance();
            BeanDescription bean =
                    classes.introspectForSerialization(javaType, classes.introspectClassAnnotations(javaType));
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
        public byte[] unchanged(Object value) {
            return settings.apply(owner.mapper.writer()).writeValueAsBytes(value);
        }
    }

    private record Probe(Consumer<SerializationConfig> report) implements JacksonSerializable {
        @Override
        public void serialize(JsonGenerator json, SerializationContext context) {
            report.accept(context.getConfig());
            json.writeNull();
        }

        @Override
        public void serializeWithType(JsonGenerator json, SerializationContext context, TypeSerializer unused) {
            serialize(json, context);
        }
    }
}
