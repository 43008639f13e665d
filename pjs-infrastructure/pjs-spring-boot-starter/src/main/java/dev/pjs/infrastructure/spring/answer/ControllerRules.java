package dev.pjs.infrastructure.spring.answer;

import dev.pjs.infrastructure.spring.PjsRules;
import dev.pjs.priority.InvalidRuleException;
import dev.pjs.priority.Rule;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.core.MethodClassKey;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;

/** Reads {@link PjsRules}. */
public final class ControllerRules {
    private static final Map<MethodClassKey, List<Rule>> CACHE = new ConcurrentReferenceHashMap<>();

    private ControllerRules() {}

    /** Throws {@link IllegalStateException}, with the place, if one of a controller's rules cannot be read. */
    public static void check(Class<?> controller) {
        ReflectionUtils.doWithMethods(
                controller, method -> of(method, controller), ReflectionUtils.USER_DECLARED_METHODS);
    }

    static List<Rule> of(Method method, Class<?> controller) {
        return CACHE.computeIfAbsent(
                new MethodClassKey(method, controller),
                key -> Stream.concat(on(controller), on(method)).toList());
    }

    private static Stream<Rule> on(AnnotatedElement element) {
        PjsRules rules = AnnotatedElementUtils.findMergedAnnotation(element, PjsRules.class);
        try {
            return rules == null ? Stream.empty() : Arrays.stream(rules.value()).map(Rule::parse).toList().stream();
        } catch (InvalidRuleException invalid) {
            throw new IllegalStateException("@PjsRules of " + element + ": " + invalid.getMessage(), invalid);
        }
    }
}
