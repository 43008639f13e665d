package dev.pjs.infrastructure.spring.json;

import dev.pjs.document.JsonBinding;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.MimeType;

/** Finds the mapper behind one of Spring's converters or encoders. */
public final class ApplicationMappers {
    /** A subclass that writes in its own way may mask or wrap what Jackson gives, so PJS must not write in its place. */
    private static final ClassValue<Boolean> WRITES_AS_SPRING_DOES = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            if (type.getName().startsWith("org.springframework.http.")) {
                return true;
            }
            for (Method method : type.getDeclaredMethods()) {
                if (method.getName().startsWith("write") || method.getName().startsWith("encode")) {
                    return false;
                }
            }
            return get(type.getSuperclass());
        }
    };

    private final List<JacksonVersion> versions = new ArrayList<>();

    /** The beans are searched for a {@code UnaryOperator<PjsMapper>}, by which an application adds late types. */
    public ApplicationMappers(BeanFactory beans) {
        if (isPresent("tools.jackson.databind.ObjectMapper")
                && isPresent("org.springframework.http.converter.AbstractJacksonHttpMessageConverter")) {
            versions.add(new Jackson3(beans));
        }
        if (isPresent("com.fasterxml.jackson.databind.ObjectMapper")
                && isPresent("org.springframework.http.converter.json.AbstractJackson2HttpMessageConverter")) {
            versions.add(new Jackson2(beans));
        }
    }

    /** Whether a converter or an encoder writes with Jackson, and in Spring's way. */
    public boolean supports(Object codec) {
        return versionOf(codec) != null;
    }

    /** The mapper that a codec would take, or null if the codec is not supported or the answer is not JSON. */
    public @Nullable ApplicationMapper find(Object codec, Class<?> type, MimeType mediaType) {
        boolean isJson = mediaType.getSubtype().equals("json") || "json".equals(mediaType.getSubtypeSuffix());
        JacksonVersion version = isJson ? versionOf(codec) : null;
        return version == null ? null : version.mapperOf(codec, type, mediaType);
    }

    /** The application's primary mapper, for values that pass through no converter or encoder. */
    public Optional<JsonBinding> primaryBinding() {
        return versions.stream()
                .map(JacksonVersion::primaryBinding)
                .filter(Objects::nonNull)
                .findFirst();
    }

    private @Nullable JacksonVersion versionOf(Object codec) {
        for (JacksonVersion version : versions) {
            if (version.owns(codec) && WRITES_AS_SPRING_DOES.get(codec.getClass())) {
                return version;
            }
        }
        return null;
    }

    /** Applies the application's {@code UnaryOperator<PjsMapper>} beans, in their order. */
    static <P> P customize(P mapper, Class<P> type, BeanFactory beans) {
        ResolvableType operators = ResolvableType.forClassWithGenerics(UnaryOperator.class, type);
        P customized = mapper;
        for (UnaryOperator<P> change : beans.<UnaryOperator<P>>getBeanProvider(operators)
                .orderedStream()
                .toList()) {
            customized = change.apply(customized);
        }
        return customized;
    }

    static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, ApplicationMappers.class.getClassLoader());
    }
}
