package dev.pjs.bench.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the public and protected API against the lists in {@code pjs-bench/api}. {@code .ci/rewrite-api} rewrites those of
 * the modules, so that a change of the API shows in a diff. It never takes a line from {@code released.txt}.
 */
class PublicApiTest {
    private static final String KIT = "dev.pjs.application.kit.";
    private static final Path LISTS = Path.of(System.getProperty("pjs.root"), "pjs-bench", "api");
    private static final Map<String, List<String>> BUILT = new HashMap<>();

    @BeforeAll
    static void readTheBuild() throws IOException {
        List<String> released = Files.readAllLines(LISTS.resolve("released.txt"));
        Signatures.read(System.getProperty("java.class.path"), PublicApiTest::isPublished)
                .forEach((type, lines) -> BUILT.computeIfAbsent(moduleOf(type), first -> new ArrayList<>())
                        .addAll(lines.stream()
                                .sorted(PublicApiTest::typeBeforeMembers)
                                .flatMap(line -> withNewSupertypesApart(line, released))
                                .toList()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"pjs-domain", "pjs-application", "pjs-infrastructure", "pjs-transport-netty", "transport-kit"})
    void theBuildHasTheListedApi(String module) throws IOException {
        Path list = LISTS.resolve(module + ".txt");
        assertThat(BUILT.get(module)).isNotEmpty();
        if (Boolean.getBoolean("pjs.rewriteApi")) {
            Files.writeString(list, String.join("\n", BUILT.get(module)) + "\n");
        }

        String difference = difference(Files.readAllLines(list), BUILT.get(module));

        if (!difference.isEmpty()) {
            fail("The API differs from " + list + ".\n" + difference + "If this is meant, run .ci/rewrite-api.");
        }
    }

    @Test
    void nothingThatWasReleasedIsBroken() throws IOException {
        List<String> released = Files.readAllLines(LISTS.resolve("released.txt"));
        List<String> built = BUILT.values().stream().flatMap(List::stream).toList();

        assertThat(released).isNotEmpty();
        assertThat(breaks(released, built)).isEmpty();
    }

    @Test
    void aRemovalAndANewAbstractMethodAreBreaksButOtherAdditionsAreNot() {
        List<String> released =
                List.of("a.Port: interface", "a.Port#old(): abstract void", "a.Shape: sealed interface");
        List<String> built = List.of(
                "a.Port: interface",
                "a.Port#must(): abstract void",
                "a.Port#may(): default void",
                "a.Shape: sealed interface",
                "a.Shape#area(): abstract int",
                "a.New: interface",
                "a.New#run(): abstract void");

        assertThat(breaks(released, built))
                .containsExactly("a.Port#old(): abstract void", "a.Port#must(): abstract void");
    }

    @Test
    void aTypeMayGainAnInterfaceButNotLoseOne() {
        List<String> released = List.of("a.T: final class is One");

        assertThat(withNewSupertypesApart("a.T: final class is One, Two", released))
                .containsExactly("a.T: final class is One", "a.T: also is Two");
        assertThat(withNewSupertypesApart("a.T: final class is Two", released))
                .containsExactly("a.T: final class is Two");
    }

    @Test
    void aRemovalIsToldFromAnAddition() {
        assertThat(difference(List.of("kept", "old"), List.of("kept", "new"))).isEqualTo("""
                Removed or changed, which breaks users' code:
                  - old
                Added, which users may then rely on for good:
                  + new
                """);
        assertThat(difference(List.of("kept"), List.of("kept", "new"))).startsWith("Added");
    }

    @Test
    void theListHasWhatAnotherPackageCanUseAndNoMore(@TempDir Path folder) throws IOException {
        Path source = Files.writeString(folder.resolve("Open.java"), """
                package dev.pjs.sample;

                class Hidden {
                    public void inherited() {}
                }

                class Apart {
                    public static class Unreachable {}
                }

                public abstract class Open<T extends Number> extends Hidden implements Runnable {
                    public static final int MOST = 7;
                    protected Open(String... names) throws java.io.IOException {}
                    protected abstract <K> java.util.Map<K, T> hook(javax.net.SocketFactory sockets);
                    void internal() {}
                    @dev.pjs.internal.Internal public void plumbing() {}
                    @dev.pjs.internal.Internal public static class Pipe {}
                    private record Secret(int value) {}
                    public enum Kind { ONE }
                }
                """);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", folder.toString(), source.toString()))
                .isZero();

        String classPath = folder + File.pathSeparator + System.getProperty("java.class.path");

        assertThat(Signatures.read(classPath, (name, place) -> name.startsWith("dev.pjs.sample.")).values().stream()
                        .flatMap(Collection::stream)
                        .map(line -> line.replace("dev.pjs.sample.", "")))
                .containsExactlyInAnyOrder(
                        "Open: abstract class<T extends Number> is Runnable",
                        "Open#MOST: static final int = 7",
                        "Open#new(String...): protected Open throws IOException",
                        "Open#hook(javax.net.SocketFactory): protected abstract <K> Map<K, T>",
                        "Open#inherited(): void",
                        "Open.Kind: enum",
                        "Open.Kind#ONE: constant");
    }

    /** A type that gains an interface keeps its released line, and gets one more. */
    private static Stream<String> withNewSupertypesApart(String line, List<String> released) {
        if (line.contains("#") || released.contains(line)) {
            return Stream.of(line);
        }
        for (String old : released) {
            for (String joint : List.of(", ", " is ")) {
                if (line.startsWith(old + joint)) {
                    String type = line.substring(0, line.indexOf(':'));
                    return Stream.of(old, type + ": also is " + line.substring(old.length() + joint.length()));
                }
            }
        }
        return Stream.of(line);
    }

    /** The released lines that have gone, and the new methods that a user's subtype of a released type would lack. */
    private static List<String> breaks(List<String> released, List<String> built) {
        Set<String> extensible = released.stream()
                .filter(line -> !line.contains("#") && !line.contains("sealed "))
                .map(line -> line.substring(0, line.indexOf(':')))
                .collect(Collectors.toSet());
        Stream<String> gone = released.stream().filter(line -> !built.contains(line));
        Stream<String> unimplemented = built.stream()
                .filter(line -> line.matches(".*#.*: (protected )?abstract .*") && !line.endsWith(", optional"))
                .filter(line -> extensible.contains(line.substring(0, line.indexOf('#'))) && !released.contains(line));
        return Stream.concat(gone, unimplemented).toList();
    }

    private static boolean isPublished(String type, String place) {
        if (place.contains("/test-classes/") || place.contains("-tests.jar")) {
            return type.startsWith(KIT) && !type.endsWith("Test");
        }
        return !type.startsWith("dev.pjs.bench.") && !type.startsWith("dev.pjs.examples.");
    }

    private static String moduleOf(String type) {
        return type.startsWith(KIT)
                ? "transport-kit"
                : switch (type.split("\\.", -1)[2]) {
                    case "application" -> "pjs-application";
                    case "infrastructure" -> "pjs-infrastructure";
                    case "transport" -> "pjs-transport-netty";
                    default -> "pjs-domain";
                };
    }

    private static int typeBeforeMembers(String one, String other) {
        return one.replace(':', ' ').compareTo(other.replace(':', ' '));
    }

    private static String difference(List<String> listed, List<String> built) {
        return section("Removed or changed, which breaks users' code:", '-', listed, built)
                + section("Added, which users may then rely on for good:", '+', built, listed);
    }

    private static String section(String heading, char sign, List<String> lines, List<String> except) {
        StringBuilder text = new StringBuilder();
        lines.stream()
                .filter(line -> !except.contains(line))
                .forEach(line -> text.append("  " + sign + " " + line + "\n"));
        return text.isEmpty() ? "" : heading + "\n" + text;
    }
}
