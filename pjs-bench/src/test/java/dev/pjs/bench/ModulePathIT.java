package dev.pjs.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.Pjs;
import dev.pjs.application.kit.TransportContract;
import dev.pjs.application.transport.Link;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.config.SettingsLoader;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.infrastructure.record.Records;
import dev.pjs.infrastructure.spring.PjsRules;
import dev.pjs.transport.netty.NettyTransport;
import java.io.File;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jars on the module path. */
class ModulePathIT {
    private static final Map<String, Class<?>> MODULES = Map.of(
            "dev.pjs", Pjs.class,
            "dev.pjs.application", Link.class,
            "dev.pjs.application.kit", TransportContract.class,
            "dev.pjs.client", PjsClient.class,
            "dev.pjs.jackson2", PjsMapper.class,
            "dev.pjs.jackson3", dev.pjs.infrastructure.jackson3.PjsMapper.class,
            "dev.pjs.records", Records.class,
            "dev.pjs.infrastructure", SettingsLoader.class,
            "dev.pjs.transport.netty", NettyTransport.class);

    @Test
    void everyJarHasItsNameAndNoPackageIsSplit() throws URISyntaxException {
        List<String> packages = new ArrayList<>();
        for (Map.Entry<String, Class<?>> expected : MODULES.entrySet()) {
            ModuleDescriptor module = descriptorOf(expected.getValue());
            assertThat(module.name()).isEqualTo(expected.getKey());
            packages.addAll(module.packages());
        }
        assertThat(packages).contains("dev.pjs.frame").doesNotHaveDuplicates();
    }

    @Test
    void thePackagesExportedToEveryoneAreThoseOfTheApi() throws Exception {
        Set<String> exported = new TreeSet<>();
        for (Class<?> member : MODULES.values()) {
            ModuleDescriptor module = descriptorOf(member);
            module.exports().stream()
                    .filter(export -> !export.isQualified())
                    .forEach(export -> exported.add(export.source()));
        }
        Set<String> listed = new TreeSet<>();
        for (String module : List.of("domain", "application", "infrastructure", "transport-netty")) {
            Files.readAllLines(Path.of(System.getProperty("pjs.root"), "pjs-bench", "api", "pjs-" + module + ".txt"))
                    .forEach(line -> listed.add(line.replaceFirst("\\.[A-Z].*", "")));
        }
        exported.add(PjsRules.class.getPackageName()); // The starter is an automatic module, as Spring's are.
        assertThat(exported).isEqualTo(listed);
    }

    @Test
    void anEmbedderRunsFromAnImageOfItselfTheDomainAndJavaBase(@TempDir Path folder) throws Exception {
        Path descriptor = Files.writeString(folder.resolve("module-info.java"), "module app { requires dev.pjs; }");
        Path main = Files.writeString(folder.resolve("Main.java"), """
                package app;

                public class Main {
                    public static void main(String[] arguments) {
                        var receiver = new dev.pjs.frame.Reassembler();
                        dev.pjs.Pjs.of("$.id=critical").plan("{ \\"a\\": [1], \\"id\\": 7 }".getBytes()).forEach(receiver::accept);
                        System.out.print(dev.pjs.Pjs.class.getModule() + " " + receiver.document());
                    }
                }
                """);
        String jar = jarOf(Pjs.class).toString();
        String classes = folder.resolve("classes").toString();
        String[] compile = {"-proc:none", "-p", jar, "-d", classes, descriptor.toString(), main.toString()};
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, compile))
                .isZero();

        Path image = folder.resolve("image");
        String[] link = {"-p", jar + File.pathSeparator + classes, "--add-modules", "app", "--output", image.toString()
        };
        assertThat(java.util.spi.ToolProvider.findFirst("jlink").orElseThrow().run(System.out, System.err, link))
                .isZero();
        assertThat(image.resolve("release")).content().contains("MODULES=\"java.base dev.pjs app\"");

        Process app = new ProcessBuilder(image.resolve("bin/java").toString(), "-m", "app/app.Main")
                .redirectErrorStream(true)
                .start();

        assertThat(new String(app.getInputStream().readAllBytes(), UTF_8))
                .isEqualTo("module dev.pjs {\"a\":[1],\"id\":7}");
        assertThat(app.waitFor()).isZero();
    }

    private static ModuleDescriptor descriptorOf(Class<?> member) throws URISyntaxException {
        return ModuleFinder.of(jarOf(member)).findAll().stream()
                .map(ModuleReference::descriptor)
                .findFirst()
                .orElseThrow();
    }

    private static Path jarOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    }
}
