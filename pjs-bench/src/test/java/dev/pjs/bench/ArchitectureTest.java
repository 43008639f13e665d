package dev.pjs.bench;

import static com.tngtech.archunit.core.domain.properties.CanBeAnnotated.Predicates.annotatedWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import dev.pjs.internal.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What each layer may use, as an allow-list, and proof that each rule can fail. */
class ArchitectureTest {
    private static final String DOMAIN =
            "dev.pjs dev.pjs.internal dev.pjs.document dev.pjs.priority dev.pjs.frame dev.pjs.session";
    private static final String APPLICATION = DOMAIN + " dev.pjs.application.. org.slf4j.. jakarta.inject";

    private static final JavaClasses PROJECT = new ClassFileImporter()
            .withImportOption(place -> !place.contains("/test-classes/") && !place.contains("-tests.jar"))
            .importPackages("dev.pjs");

    enum Layer {
        THE_DOMAIN(DOMAIN, "jdk.incubator.vector"),
        THE_APPLICATION("dev.pjs.application..", APPLICATION),
        INFRASTRUCTURE(
                "dev.pjs.infrastructure..",
                APPLICATION
                        + " com.fasterxml.jackson.. com.networknt.schema.. org.apache.arrow.flatbuf com.google.flatbuffers org.apache.parquet.. org.xerial.snappy com.google.protobuf com.google.inject.. com.github.benmanes.caffeine.. com.github.luben.zstd io.github.bucket4j.. io.lettuce.. io.micrometer.. com.sun.management javax.management"),
        TRANSPORT("dev.pjs.transport.netty", APPLICATION + " io.netty.."),
        SERVER(
                "dev.pjs.transport.netty.server..",
                APPLICATION
                        + " dev.pjs.transport.netty dev.pjs.infrastructure.. io.netty.. com.google.inject.. picocli ch.qos.logback.."),
        EXAMPLES(
                "dev.pjs.examples",
                APPLICATION
                        + " dev.pjs.infrastructure.client dev.pjs.infrastructure.record dev.pjs.infrastructure.jackson dev.pjs.transport.netty.. com.fasterxml.jackson.. com.google.inject.. jakarta.servlet.. javax.sql org.springframework.. com.sun.net.httpserver");

        final String packages;
        final String allowed;

        Layer(String packages, String allowed) {
            this.packages = packages;
            this.allowed = allowed;
        }

        ArchRule rule() {
            return classes()
                    .that()
                    .resideInAnyPackage(split(packages))
                    .should()
                    .onlyDependOnClassesThat()
                    .resideInAnyPackage(split(packages + ' ' + allowed
                            + " java.. javax.crypto.. javax.net.ssl org.jspecify.annotations"));
        }
    }

    private static final ArchRule NO_CYCLES =
            slices().matching("dev.(**)").should().beFreeOfCycles();

    private static final ArchRule ALL_IN_A_LAYER = classes()
            .should()
            .resideInAnyPackage(split("dev.pjs.bench.. "
                    + String.join(
                            " ",
                            Arrays.stream(Layer.values())
                                    .map(layer -> layer.packages)
                                    .toList())));

    private static String[] split(String packages) {
        return packages.split(" ", -1);
    }

    @ParameterizedTest
    @EnumSource
    void aLayerUsesOnlyWhatItMay(Layer layer) {
        layer.rule().check(PROJECT);
    }

    @Test
    void theExamplesUseNothingInternal() {
        noClasses()
                .that()
                .resideInAPackage("dev.pjs.examples..")
                .should()
                .dependOnClassesThat()
                .areAnnotatedWith(Internal.class)
                .orShould()
                .accessTargetWhere(JavaAccess.Predicates.target(annotatedWith(Internal.class)))
                .check(PROJECT);
    }

    @Test
    void everyClassIsInALayerAndNoPackagesFormACycle() {
        ALL_IN_A_LAYER.check(PROJECT);
        NO_CYCLES.check(PROJECT);
    }

    @ParameterizedTest
    @CsvSource({
        "THE_DOMAIN, dev.pjs.frame, org.slf4j.Logger",
        "THE_DOMAIN, dev.pjs.session, dev.pjs.application.request.Problem",
        "THE_APPLICATION, dev.pjs.application.session, com.google.inject.Injector",
        "INFRASTRUCTURE, dev.pjs.infrastructure.memory, io.netty.channel.Channel",
        "TRANSPORT, dev.pjs.transport.netty, dev.pjs.infrastructure.memory.MemoryModule",
        "TRANSPORT, dev.pjs.transport.netty, ch.qos.logback.classic.Logger",
        "SERVER, dev.pjs.transport.netty.server, io.micrometer.core.instrument.Counter",
        "EXAMPLES, dev.pjs.examples, io.netty.channel.Channel"
    })
    void aLayersRuleCatchesATrespasser(Layer layer, String home, String forbidden, @TempDir Path folder)
            throws IOException {
        JavaClasses trespasser = compile(folder, home + ".Trespasser", forbidden);

        assertThatThrownBy(() -> layer.rule().check(trespasser))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining(forbidden);
    }

    @Test
    void theOtherRulesCatchACycleAndAStrayPackage(@TempDir Path folder) throws IOException {
        JavaClasses pair = compile(folder, "dev.pjs.one.A", "dev.pjs.two.B", "dev.pjs.two.B", "dev.pjs.one.A");

        assertThatThrownBy(() -> NO_CYCLES.check(pair)).hasMessageContaining("Cycle detected");
        assertThatThrownBy(() -> ALL_IN_A_LAYER.check(pair)).hasMessageContaining("dev.pjs.one.A");
    }

    /** Classes, each given by its name and the type of its one field. */
    private static JavaClasses compile(Path folder, String... namesAndTypes) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
        for (int i = 0; i < namesAndTypes.length; i += 2) {
            int dot = namesAndTypes[i].lastIndexOf('.');
            String name = namesAndTypes[i].substring(dot + 1);
            String source = "package %s; public class %s { %s field; }"
                    .formatted(namesAndTypes[i].substring(0, dot), name, namesAndTypes[i + 1]);
            arguments.add(
                    Files.writeString(folder.resolve(name + ".java"), source).toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        return new ClassFileImporter().importPath(folder);
    }
}
