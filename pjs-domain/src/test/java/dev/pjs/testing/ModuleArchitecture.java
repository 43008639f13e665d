package dev.pjs.testing;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.module.ModuleDescriptor;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/**
 * The rules that hold in every Maven module. Each module has an {@code ArchitectureTest} that extends this class and adds
 * its own. Every rule comes with an example that breaks it, to prove that it can fail.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class ModuleArchitecture {
    protected static final DescribedPredicate<JavaClass> THE_JDK = packages(
            "the JDK",
            "java..",
            "javax.crypto..",
            "javax.management..",
            "javax.net..",
            "javax.sql..",
            "jdk..",
            "com.sun..",
            "org.jspecify.annotations");

    protected static final DescribedPredicate<JavaClass> THE_DOMAIN = packages(
            "the domain",
            "dev.pjs",
            "dev.pjs.document..",
            "dev.pjs.frame..",
            "dev.pjs.internal..",
            "dev.pjs.priority..",
            "dev.pjs.session..",
            "dev.pjs.topic..");

    /** All that an adapter or a transport may use without asking. */
    protected static final DescribedPredicate<JavaClass> THE_CORE = THE_JDK.or(THE_DOMAIN)
            .or(packages("the application layer", "dev.pjs.application..", "jakarta.inject", "org.slf4j.."));

    private Path classesFolder;
    private JavaClasses module;
    private Path scratch;

    @BeforeAll
    void importTheModule(@TempDir Path folder) throws URISyntaxException {
        URL tests = getClass().getProtectionDomain().getCodeSource().getLocation();
        classesFolder = Path.of(tests.toURI()).resolveSibling("classes");
        module = new ClassFileImporter().importPath(classesFolder);
        scratch = folder;
    }

    @Test
    void packagesFormNoCycle() {
        holds(slices().matching("dev.(**)").should().beFreeOfCycles())
                .andCatches("dev.pjs.one.A", "dev.pjs.two.B", "dev.pjs.two.B", "dev.pjs.one.A");
    }

    @Test
    void theInternalPackagesOfOtherModulesAreNotUsed() throws IOException {
        Set<String> open = packagesExportedToThisModule();
        module.forEach(type -> open.add(type.getPackageName()));

        holds(noClasses()
                        .should()
                        .dependOnClassesThat(DescribedPredicate.describe(
                                "are in a package that its module keeps to itself",
                                type -> type.getName().startsWith("dev.pjs.")
                                        && !open.contains(type.getPackageName()))))
                .andCatches("dev.pjs.one.A", ModuleArchitecture.class.getName());
    }

    /** The name in the manifest of a module that has no module-info.java. */
    protected String automaticModuleName() {
        return "";
    }

    protected static DescribedPredicate<JavaClass> packages(String description, String... patterns) {
        return resideInAnyPackage(patterns).as("belong to " + description);
    }

    /** Checks the rule against this module's source. */
    protected CheckedRule holds(ArchRule rule) {
        rule.check(module);
        return new CheckedRule(rule);
    }

    /** A rule that the module keeps. */
    protected final class CheckedRule {
        private final ArchRule rule;

        private CheckedRule(ArchRule rule) {
            this.rule = rule;
        }

        /** Checks that the rule refuses made-up classes, each given by its name and the type of its one field. */
        public void andCatches(String... namesAndTypes) {
            JavaClasses offenders = compile(namesAndTypes);
            assertThatThrownBy(() -> rule.check(offenders))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContaining(namesAndTypes[1]);
        }
    }

    private Set<String> packagesExportedToThisModule() throws IOException {
        Path own = classesFolder.resolve("module-info.class");
        String name = Files.exists(own) ? descriptorAt(own.toUri().toURL()).name() : automaticModuleName();
        Set<String> exported = new HashSet<>();
        for (URL url : Collections.list(getClass().getClassLoader().getResources("module-info.class"))) {
            descriptorAt(url).exports().stream()
                    .filter(export -> !export.isQualified() || export.targets().contains(name))
                    .forEach(export -> exported.add(export.source()));
        }
        return exported;
    }

    private static ModuleDescriptor descriptorAt(URL url) throws IOException {
        try (InputStream in = url.openStream()) {
            return ModuleDescriptor.read(in);
        }
    }

    private JavaClasses compile(String... namesAndTypes) {
        try {
            Path folder = Files.createTempDirectory(scratch, "offenders");
            List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", folder.toString()));
            for (int i = 0; i < namesAndTypes.length; i += 2) {
                int dot = namesAndTypes[i].lastIndexOf('.');
                String name = namesAndTypes[i].substring(dot + 1);
                String source = "package %s; public class %s { %s field; }"
                        .formatted(namesAndTypes[i].substring(0, dot), name, namesAndTypes[i + 1]);
                arguments.add(Files.writeString(folder.resolve(name + ".java"), source)
                        .toString());
            }
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                    .isZero();
            return new ClassFileImporter().importPath(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
