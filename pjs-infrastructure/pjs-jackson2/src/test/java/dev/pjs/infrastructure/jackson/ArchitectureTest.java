package dev.pjs.infrastructure.jackson;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** What the Jackson 2 adapter may depend on. */
class ArchitectureTest extends ModuleArchitecture {
    @Test
    void theMapperUsesJacksonAndNoOtherAdapter() {
        holds(classes()
                        .should()
                        .onlyDependOnClassesThat(THE_CORE.or(packages("Jackson", "com.fasterxml.jackson.."))
                                .or(packages("the mapper", "dev.pjs.infrastructure.jackson.."))))
                .andCatches("dev.pjs.infrastructure.jackson.Offender", "org.junit.jupiter.api.TestInfo");
    }
}
