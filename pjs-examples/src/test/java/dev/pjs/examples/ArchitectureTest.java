package dev.pjs.examples;

import static com.tngtech.archunit.core.domain.JavaAccess.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.CanBeAnnotated.Predicates.annotatedWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import dev.pjs.internal.Internal;
import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** The examples are written as a user would write them. */
class ArchitectureTest extends ModuleArchitecture {
    @Test
    void theExamplesUseNothingInternal() {
        holds(noClasses()
                        .should()
                        .dependOnClassesThat()
                        .areAnnotatedWith(Internal.class)
                        .orShould()
                        .accessTargetWhere(target(annotatedWith(Internal.class))))
                .andCatches("dev.pjs.examples.Offender", Internal.class.getName());
    }

    @Test
    void theExamplesDoNotTouchNetty() {
        holds(noClasses().should().dependOnClassesThat().resideInAPackage("io.netty.."))
                .andCatches("dev.pjs.examples.Offender", "io.netty.channel.Channel");
    }
}
