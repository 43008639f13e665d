package dev.pjs.application;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** What the application layer may depend on. */
class ArchitectureTest extends ModuleArchitecture {
    @Test
    void theApplicationUsesOnlyTheDomainALoggerAndInjectionAnnotations() {
        holds(classes().should().onlyDependOnClassesThat(THE_CORE))
                .andCatches("dev.pjs.application.session.Offender", "org.junit.jupiter.api.TestInfo");
    }
}
