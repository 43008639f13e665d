package dev.pjs.infrastructure.client;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** What the Java client may depend on. */
class ArchitectureTest extends ModuleArchitecture {
    @Test
    void theClientUsesTheDomainAndJacksonButNothingOfTheServer() {
        holds(classes()
                        .should()
                        .onlyDependOnClassesThat(THE_JDK.or(THE_DOMAIN)
                                .or(packages("Jackson", "com.fasterxml.jackson.."))
                                .or(packages("the client", "dev.pjs.infrastructure.client.."))))
                .andCatches("dev.pjs.infrastructure.client.Offender", "org.junit.jupiter.api.TestInfo");
    }
}
