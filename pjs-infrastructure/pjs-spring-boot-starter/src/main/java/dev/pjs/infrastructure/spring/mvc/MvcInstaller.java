package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Adds PJS to the adapter that calls controllers. It adds no converter, so content negotiation stays as it was. */
public final class MvcInstaller implements BeanPostProcessor {
    private final Supplier<ControllerAnswers> answers;

    /** The supplier is not called before the first request. */
    public MvcInstaller(Supplier<ControllerAnswers> answers) {
        this.answers = answers;
    }

    /** The adapter appends this advice to what it has, and later puts that of the application's beans before all. */
    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            adapter.setResponseBodyAdvice(List.of(new InterceptingAdvice(adapter, answers)));
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            List<HandlerMethodReturnValueHandler> handlers =
                    new ArrayList<>(Objects.requireNonNull(adapter.getReturnValueHandlers()));
            handlers.add(0, new AnsweringHandler(adapter, answers));
            adapter.setReturnValueHandlers(handlers);
        }
        return bean;
    }
}
