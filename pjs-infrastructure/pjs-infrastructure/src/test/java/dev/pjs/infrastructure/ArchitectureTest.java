package dev.pjs.infrastructure;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** What the server's adapters may depend on. */
class ArchitectureTest extends ModuleArchitecture {
    @Test
    void theAdaptersUseOnlyTheirLibraries() {
        holds(classes()
                        .should()
                        .onlyDependOnClassesThat(THE_CORE.or(packages("an adapter", "dev.pjs.infrastructure.."))
                                .or(packages("Jackson", "com.fasterxml.jackson.."))
                                .or(packages(
                                        "a library of an adapter",
                                        "com.github.benmanes.caffeine..",
                                        "com.google.inject..",
                                        "com.networknt.schema..",
                                        "io.github.bucket4j..",
                                        "io.lettuce..",
                                        "io.micrometer..",
                                        "org.yaml.snakeyaml.."))))
                .andCatches("dev.pjs.infrastructure.memory.Offender", "io.netty.channel.Channel");
    }

    @Test
    void anAdapterReachesAnotherOnlyThroughAPort() {
        holds(slices().matching("dev.pjs.infrastructure.(*)..")
                        .should()
                        .notDependOnEachOther()
                        // A Guice module is wiring, and may name the adapters that it puts together.
                        .ignoreDependency(assignableTo(com.google.inject.Module.class), alwaysTrue())
                        // Exports use Records and JsonSchema, and a sample uses the mapper, as any program may.
                        .ignoreDependency(
                                resideInAPackage("..export.."), resideInAnyPackage("..record..", "..schema.."))
                        .ignoreDependency(resideInAPackage("..sample.."), resideInAPackage("..jackson..")))
                .andCatches(
                        "dev.pjs.infrastructure.one.A",
                        "dev.pjs.infrastructure.two.B",
                        "dev.pjs.infrastructure.two.B",
                        "int");
    }

    @Test
    void onlyTheRedisAdapterNeedsLettuce() {
        holds(noClasses()
                        .that()
                        .resideOutsideOfPackage("..redis..")
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage("io.lettuce.."))
                .andCatches("dev.pjs.infrastructure.memory.Offender", "io.lettuce.core.RedisClient");
    }
}
