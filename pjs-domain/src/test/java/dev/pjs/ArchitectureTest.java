package dev.pjs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** What the engine may depend on. */
class ArchitectureTest extends ModuleArchitecture {
    @Test
    void theDomainUsesNothingButTheJdk() {
        holds(classes().should().onlyDependOnClassesThat(THE_DOMAIN.or(THE_JDK)))
                .andCatches("dev.pjs.frame.Offender", "com.fasterxml.jackson.databind.JsonNode");
    }

    @Test
    void theIndexKnowsNothingOfPrioritiesOrFrames() {
        holds(noClasses()
                        .that()
                        .resideInAPackage("dev.pjs.document..")
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage("dev.pjs.priority..", "dev.pjs.frame.."))
                .andCatches("dev.pjs.document.Offender", "dev.pjs.frame.Frame");
    }
}
