package dev.pjs.infrastructure.record;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import dev.pjs.testing.ModuleArchitecture;
import org.junit.jupiter.api.Test;

/** What the record formats may depend on. */
class ArchitectureTest extends ModuleArchitecture {
    private static final String[] OPTIONAL_LIBRARIES = {
        "org.apache.arrow.flatbuf",
        "com.google.flatbuffers",
        "org.apache.parquet..",
        "org.xerial.snappy",
        "com.google.protobuf"
    };

    @Test
    void recordsUseJacksonAndTheirFormatsLibrariesButNoOtherAdapter() {
        holds(classes()
                        .should()
                        .onlyDependOnClassesThat(THE_CORE.or(packages("Jackson", "com.fasterxml.jackson.."))
                                .or(packages("records", "dev.pjs.infrastructure.record.."))
                                .or(packages("zstd", "com.github.luben.zstd"))
                                .or(packages("a binary format", OPTIONAL_LIBRARIES))))
                .andCatches("dev.pjs.infrastructure.record.Offender", "org.junit.jupiter.api.TestInfo");
    }

    @Test
    void onlyTheBinaryFormatsNeedTheirOptionalLibraries() {
        holds(noClasses()
                        .that()
                        .resideOutsideOfPackage("..record.binary..")
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(OPTIONAL_LIBRARIES))
                .andCatches("dev.pjs.infrastructure.record.Offender", "com.google.protobuf.Message");
    }
}
