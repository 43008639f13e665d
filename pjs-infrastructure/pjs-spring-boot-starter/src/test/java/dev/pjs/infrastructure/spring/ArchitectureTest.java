package dev.pjs.infrastructure.spring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** An application has one web stack and one Jackson, so each is used only where it is known to be there. */
class ArchitectureTest extends ModuleArchitecture {
    private static final String OFFENDER = "dev.pjs.infrastructure.spring.answer.Offender";

    @Override
    protected String automaticModuleName() {
        return "dev.pjs.spring";
    }

    @Test
    void theStarterUsesNoAdapterButTheMappers() {
        holds(classes()
                        .should()
                        .onlyDependOnClassesThat(THE_CORE.or(packages(
                                "the starter, the mappers, or what Boot manages",
                                "dev.pjs.infrastructure.spring..",
                                "dev.pjs.infrastructure.jackson",
                                "dev.pjs.infrastructure.jackson3",
                                "com.fasterxml.jackson..",
                                "tools.jackson..",
                                "org.springframework..",
                                "jakarta.servlet..",
                                "io.micrometer..",
                                "org.reactivestreams",
                                "reactor.."))))
                .andCatches(OFFENDER, "org.junit.jupiter.api.TestInfo");
    }

    @Test
    void onlyMvcUsesServlets() {
        holds(noClasses()
                        .that()
                        .resideOutsideOfPackage("..mvc")
                        .should()
                        .dependOnClassesThat(packages("MVC", "jakarta.servlet..", "org.springframework.web.servlet..")))
                .andCatches(OFFENDER, "jakarta.servlet.Filter");
    }

    @Test
    void onlyWebFluxUsesReactor() {
        holds(noClasses()
                        .that()
                        .resideOutsideOfPackage("..webflux")
                        .should()
                        .dependOnClassesThat(packages("WebFlux", "reactor..", "org.springframework.web.reactive..")))
                .andCatches(OFFENDER, "reactor.core.Disposable");
    }

    @Test
    void eachJacksonIsUsedByOneClass() {
        holds(noClasses()
                        .that()
                        .haveNameNotMatching(".*\\.Jackson2(\\$.*)?")
                        .should()
                        .dependOnClassesThat(
                                packages("Jackson 2", "com.fasterxml.jackson..", "dev.pjs.infrastructure.jackson")))
                .andCatches(OFFENDER, "com.fasterxml.jackson.databind.ObjectMapper");
        holds(noClasses()
                        .that()
                        .haveNameNotMatching(".*\\.Jackson3(\\$.*)?")
                        .should()
                        .dependOnClassesThat(
                                packages("Jackson 3", "tools.jackson..", "dev.pjs.infrastructure.jackson3")))
                .andCatches(OFFENDER, "tools.jackson.databind.ObjectMapper");
    }
}
