package dev.pjs.transport.netty;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** What the transport and the server around it may depend on. */
class ArchitectureTest extends ModuleArchitecture {
    @Test
    void theTransportUsesNettyAndPortsButNoAdapter() {
        holds(classes()
                        .that()
                        .resideOutsideOfPackage("..netty.server..")
                        .should()
                        .onlyDependOnClassesThat(THE_CORE.or(
                                        packages("the transport", "dev.pjs.transport.netty..", "io.netty.."))
                                .or(packages(
                                        "a compressor", "com.github.luben.zstd..", "com.aayushatharva.brotli4j.."))))
                .andCatches("dev.pjs.transport.netty.Offender", "dev.pjs.infrastructure.memory.MemoryModule");
    }

    @Test
    void theServerWiresTheAdaptersButDoesNotUseTheirLibraries() {
        holds(classes()
                        .that()
                        .resideInAPackage("..netty.server..")
                        .should()
                        .onlyDependOnClassesThat(THE_CORE.or(packages(
                                        "the transport or an adapter",
                                        "dev.pjs.transport.netty..",
                                        "dev.pjs.infrastructure.."))
                                .or(packages(
                                        "a library of the server",
                                        "io.netty..",
                                        "com.google.inject..",
                                        "picocli",
                                        "ch.qos.logback.."))))
                .andCatches("dev.pjs.transport.netty.server.Offender", "io.micrometer.core.instrument.Counter");
    }
}
