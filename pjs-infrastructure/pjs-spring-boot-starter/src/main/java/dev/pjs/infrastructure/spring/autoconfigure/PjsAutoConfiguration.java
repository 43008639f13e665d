package dev.pjs.infrastructure.spring.autoconfigure;

import dev.pjs.application.answer.Answers;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.DeliveryMetrics;
import dev.pjs.application.transport.Format;
import dev.pjs.infrastructure.spring.answer.ControllerAnswers;
import dev.pjs.infrastructure.spring.answer.ControllerRules;
import dev.pjs.infrastructure.spring.json.ApplicationMappers;
import dev.pjs.infrastructure.spring.mvc.MvcInstaller;
import dev.pjs.infrastructure.spring.mvc.PjsFilter;
import dev.pjs.infrastructure.spring.webflux.PjsWebFilter;
import dev.pjs.infrastructure.spring.webflux.WebFluxInstaller;
import java.util.Arrays;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.web.server.AbstractConfigurableWebServerFactory;
import org.springframework.boot.web.server.Compression;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/** Makes the controllers of a web application answer with frames, unless {@code pjs.enabled} is false. */
@AutoConfiguration
@ConditionalOnWebApplication
@ConditionalOnProperty(name = "pjs.enabled", havingValue = "true", matchIfMissing = true)
public final class PjsAutoConfiguration {
    @Bean
    ControllerAnswers pjsControllerAnswers(ApplicationContext context) {
        Settings settings = PjsProperties.read(Binder.get(context.getEnvironment()));
        boolean hasMicrometer =
                ClassUtils.isPresent("io.micrometer.core.instrument.MeterRegistry", context.getClassLoader());
        Answers answers = Answers.builder()
                .settings(settings)
                .metrics(hasMicrometer ? RegistryMetrics.of(context) : DeliveryMetrics.NONE)
                .build();
        return new ControllerAnswers(answers, new ApplicationMappers(context), settings.limits());
    }

    /** This event comes before the graceful shutdown, which would otherwise wait for the watchers. */
    @Bean
    ApplicationListener<ContextClosedEvent> pjsWatchEnder(ControllerAnswers answers, ApplicationContext context) {
        return closed -> {
            if (closed.getApplicationContext().equals(context)) {
                answers.answers().close();
            }
        };
    }

    @Bean
    SmartInitializingSingleton pjsRuleCheck(ApplicationContext context) {
        return () -> {
            for (String name : context.getBeanNamesForAnnotation(Controller.class)) {
                Class<?> type = context.getType(name);
                if (type != null) {
                    ControllerRules.check(ClassUtils.getUserClass(type));
                }
            }
        };
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(WebServerFactoryCustomizer.class)
    static class EmbeddedServer {
        /** A server that compresses JSON compresses frames too. This runs after Boot has applied its properties. */
        @Bean
        WebServerFactoryCustomizer<AbstractConfigurableWebServerFactory> pjsCompression() {
            return server -> {
                Compression compression = server.getCompression();
                if (compression != null
                        && Arrays.asList(compression.getMimeTypes()).contains("application/json")) {
                    String frames = Format.NDJSON.mediaType();
                    compression.setMimeTypes(StringUtils.addStringToArray(compression.getMimeTypes(), frames));
                }
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    @ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
    static class Mvc {
        @Bean
        static MvcInstaller pjsMvcInstaller(ObjectProvider<ControllerAnswers> answers) {
            return new MvcInstaller(SingletonSupplier.of(answers::getObject)::obtain);
        }

        @Bean
        PjsFilter pjsFilter() {
            return new PjsFilter();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    static class WebFlux {
        @Bean
        static WebFluxInstaller pjsWebFluxInstaller(ObjectProvider<ControllerAnswers> answers) {
            return new WebFluxInstaller(SingletonSupplier.of(answers::getObject)::obtain);
        }

        @Bean
        PjsWebFilter pjsWebFilter() {
            return new PjsWebFilter();
        }
    }
}
