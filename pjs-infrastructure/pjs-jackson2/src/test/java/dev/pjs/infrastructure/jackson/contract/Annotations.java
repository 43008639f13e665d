package dev.pjs.infrastructure.jackson.contract;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Each Jackson has a {@code @JsonSerialize} of its own, so the contract's models use these bundles of both. The JVM skips
 * the one whose class is absent.
 */
final class Annotations {
    private Annotations() {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(using = Jackson2Handlers.Mask.class)
    @tools.jackson.databind.annotation.JsonSerialize(using = Jackson3Handlers.Mask.class)
    @interface Masked {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(contentUsing = Jackson2Handlers.Mask.class)
    @tools.jackson.databind.annotation.JsonSerialize(contentUsing = Jackson3Handlers.Mask.class)
    @interface ContentMasked {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(nullsUsing = Jackson2Handlers.Mask.class)
    @tools.jackson.databind.annotation.JsonSerialize(nullsUsing = Jackson3Handlers.Mask.class)
    @interface NullMasked {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(using = com.fasterxml.jackson.databind.ser.std.ToStringSerializer.class)
    @tools.jackson.databind.annotation.JsonSerialize(using = tools.jackson.databind.ser.std.ToStringSerializer.class)
    @interface AsText {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(converter = Jackson2Handlers.ToItem.class)
    @tools.jackson.databind.annotation.JsonSerialize(converter = Jackson3Handlers.ToItem.class)
    @interface ToItem {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(contentConverter = Jackson2Handlers.ToItem.class)
    @tools.jackson.databind.annotation.JsonSerialize(contentConverter = Jackson3Handlers.ToItem.class)
    @interface ContentToItem {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(as = LateAnnotationContract.View.class)
    @tools.jackson.databind.annotation.JsonSerialize(as = LateAnnotationContract.View.class)
    @interface AsView {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(contentAs = LateAnnotationContract.View.class)
    @tools.jackson.databind.annotation.JsonSerialize(contentAs = LateAnnotationContract.View.class)
    @interface ContentAsView {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(typing = JsonSerialize.Typing.STATIC)
    @tools.jackson.databind.annotation.JsonSerialize(
            typing = tools.jackson.databind.annotation.JsonSerialize.Typing.STATIC)
    @interface Static {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(using = Jackson2Handlers.FutureState.class)
    @tools.jackson.databind.annotation.JsonSerialize(using = Jackson3Handlers.FutureState.class)
    @interface FutureState {}

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonSerialize(using = Jackson2Handlers.BoxedWriter.class)
    @tools.jackson.databind.annotation.JsonSerialize(using = Jackson3Handlers.BoxedWriter.class)
    @interface BoxedForm {}
}
