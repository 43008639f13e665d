package dev.pjs.infrastructure.jackson3;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** What the Jackson 3 adapter may depend on. */
class ArchitectureTest extends ModuleArchitecture {
    @Test
    void theMapperUsesJacksonAndNoOtherAdapter() {
        holds(classes()
                        .should()
                        .onlyDependOnClassesThat(
                                THE_CORE.or(packages("Jackson", "tools.jackson..", "com.fasterxml.jackson.annotation"))
                                        .or(packages("the mapper", "dev.pjs.infrastructure.jackson3.."))))
                .andCatches("dev.pjs.infrastructure.jackson3.Offender", "org.junit.jupiter.api.TestInfo");
    }
}
