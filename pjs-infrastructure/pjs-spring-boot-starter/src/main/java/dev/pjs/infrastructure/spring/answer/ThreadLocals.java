package dev.pjs.infrastructure.spring.answer;

import io.micrometer.context.ContextSnapshot;
import io.micrometer.context.ContextSnapshotFactory;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.context.i18n.LocaleContextHolder;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.util.ClassUtils;

/** Thread-local values of a request, which are set around each task of its late values and then restored. Immutable. */
public final class ThreadLocals implements UnaryOperator<Runnable> {
    private static final boolean HAS_SECURITY =
            isPresent("org.springframework.security.core.context.SecurityContextHolder");
    private static final boolean HAS_PROPAGATION = isPresent("io.micrometer.context.ContextSnapshotFactory");

    private final UnaryOperator<Runnable> wrapper;

    private ThreadLocals(UnaryOperator<Runnable> wrapper) {
        this.wrapper = wrapper;
    }

    /**
     * This thread's log fields and locale, and all that is registered with Micrometer's context propagation.
     *
     * @param contexts further sources for that library, such as Reactor's context
     */
    public static ThreadLocals capture(Object... contexts) {
        ThreadLocals captured = new ThreadLocals(HAS_PROPAGATION ? Propagation.capture(contexts) : task -> task)
                .<Map<String, String>>with(
                        MDC::getCopyOfContextMap, ThreadLocals::setLogFields, MDC.getCopyOfContextMap());
        return captured.with(
                LocaleContextHolder::getLocaleContext,
                LocaleContextHolder::setLocaleContext,
                LocaleContextHolder.getLocaleContext());
    }

    /** With this thread's security context, if the application has Spring Security. */
    public ThreadLocals withSecurity() {
        return HAS_SECURITY ? Security.addTo(this) : this;
    }

    /** With a value for one more thread-local. */
    public <T> ThreadLocals with(Supplier<@Nullable T> getter, Consumer<@Nullable T> setter, @Nullable T value) {
        return new ThreadLocals(task -> {
            Runnable inner = wrapper.apply(task);
            return () -> {
                T before = getter.get();
                setter.accept(value);
                try {
                    inner.run();
                } finally {
                    setter.accept(before);
                }
            };
        });
    }

    @Override
    public Runnable apply(Runnable task) {
        return wrapper.apply(task);
    }

    private static void setLogFields(@Nullable Map<String, String> fields) {
        if (fields == null) {
            MDC.clear();
        } else {
            MDC.setContextMap(fields);
        }
    }

    private static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, ThreadLocals.class.getClassLoader());
    }

    private static final class Security {
        static ThreadLocals addTo(ThreadLocals others) {
            return others.<SecurityContext>with(
                    SecurityContextHolder::getContext, Security::set, SecurityContextHolder.getContext());
        }

        private static void set(@Nullable SecurityContext context) {
            if (context == null || context.getAuthentication() == null) {
                SecurityContextHolder.clearContext();
            } else {
                SecurityContextHolder.setContext(context);
            }
        }
    }

    private static final class Propagation {
        private static final ContextSnapshotFactory SNAPSHOTS =
                ContextSnapshotFactory.builder().build();

        static UnaryOperator<Runnable> capture(Object... contexts) {
            ContextSnapshot snapshot = SNAPSHOTS.captureAll(contexts);
            return snapshot::wrap;
        }
    }
}
