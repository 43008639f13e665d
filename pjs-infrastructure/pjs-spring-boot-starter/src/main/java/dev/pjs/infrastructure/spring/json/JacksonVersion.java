package dev.pjs.infrastructure.spring.json;

import dev.pjs.document.JsonBinding;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.MimeType;

/** What differs between Jackson 2 and 3. An implementation is loaded only if its Jackson is there. */
interface JacksonVersion {
    /** Whether a converter or an encoder is one of Spring's for this Jackson. */
    boolean owns(Object codec);

    /** The application's primary mapper of this version, or null if it has none. */
    @Nullable
    JsonBinding primaryBinding();

    /** The mapper that such a codec takes for a class and a media type, or null if that does not write JSON. */
    @Nullable
    ApplicationMapper mapperOf(Object codec, Class<?> type, MimeType mediaType);

    /** Spring's choice between the mappers that are registered for a class and the codec's default. */
    static <M> @Nullable M select(
            @Nullable Map<? extends MimeType, ? extends M> registered, M byDefault, MimeType mediaType) {
        if (registered == null || registered.isEmpty()) {
            return byDefault;
        }
        return registered.entrySet().stream()
                .filter(entry -> entry.getKey().includes(mediaType))
                .findFirst()
                .map(Map.Entry::getValue)
                .orElse(null);
    }
}
