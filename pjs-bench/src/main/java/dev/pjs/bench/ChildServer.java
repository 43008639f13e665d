package dev.pjs.bench;

import dev.pjs.priority.Rule;
import dev.pjs.transport.netty.server.Main;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A server on loopback in a JVM of its own, so that it shares neither heap nor compiler with the benchmark. */
public final class ChildServer implements AutoCloseable {
    private static final Pattern ADDRESS = Pattern.compile("http://127\\.0\\.0\\.1:\\d+");
    private static final int START_TIMEOUT_SECONDS = 90;

    private final Path folder;
    private final Process process;
    private final Thread atExit = new Thread(this::stop);
    private final URI uri;

    private ChildServer(ProcessBuilder command, Path folder) throws IOException {
        this.folder = folder;
        Path log = folder.resolve("stderr.log");
        process = command.directory(folder.toFile()).redirectError(log.toFile()).start();
        Runtime.getRuntime().addShutdownHook(atExit);
        CompletableFuture<Void> deadline = CompletableFuture.runAsync(
                process::destroyForcibly, CompletableFuture.delayedExecutor(START_TIMEOUT_SECONDS, TimeUnit.SECONDS));
        Matcher address = ADDRESS.matcher("");
        boolean listens = process.inputReader(StandardCharsets.UTF_8)
                .lines()
                .anyMatch(line -> address.reset(line).find());
        deadline.cancel(false);
        if (!listens) {
            String said = new String(Files.readAllBytes(log), StandardCharsets.UTF_8).strip();
            close();
            throw new IOException("the server did not start: " + said);
        }
        uri = URI.create(address.group());
    }

    /** The real server with its default settings, but no access log, serving these documents with their rules. */
    public static ChildServer serving(List<Workload> documents) throws IOException {
        return serving(documents, List.of(), Map.of());
    }

    /**
     * Starts the real server with extra JVM flags and settings.
     *
     * @param jvmFlags such as {@code -Xmx512m}
     * @param settings variables such as {@code PJS_MAX_CONNECTIONS}
     */
    public static ChildServer serving(List<Workload> documents, List<String> jvmFlags, Map<String, String> settings)
            throws IOException {
        ProcessBuilder command = java(jvmFlags, Main.class, "serve", ".", "--host", "127.0.0.1", "--port", "0");
        command.environment().put("PJS_ACCESS_LOG", "false");
        command.environment().putAll(settings);
        return new ChildServer(command, folderOf(documents));
    }

    /** Starts a server to compare with: any program that prints {@code http://127.0.0.1:PORT} once it listens. The documents are in its working folder. */
    public static ChildServer running(
            Class<?> main, List<Workload> documents, List<String> jvmFlags, String... arguments) throws IOException {
        return new ChildServer(java(jvmFlags, main, arguments), folderOf(documents));
    }

    /** Where it listens. */
    public URI uri() {
        return uri;
    }

    /** The URL of a document on the real server. */
    public URI uriOf(Workload document) {
        return uri.resolve("/pjs/docs/"
                + URLEncoder.encode(document.name, StandardCharsets.UTF_8).replace("+", "%20"));
    }

    /** Its process, for the id and the CPU time. */
    public ProcessHandle process() {
        return process.toHandle();
    }

    /** Ends the process and deletes its folder. */
    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(atExit);
        stop();
    }

    private void stop() {
        process.destroyForcibly().onExit().join();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException failure) {
            System.err.println("pjs: could not delete " + folder + ": " + failure);
        }
    }

    /** The command that runs a program of this jar in a JVM of its own. */
    public static ProcessBuilder java(List<String> flags, Class<?> main, String... arguments) {
        List<String> words = new ArrayList<>();
        words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        words.add("--enable-native-access=ALL-UNNAMED");
        words.addAll(flags);
        words.add(main.getName());
        words.addAll(List.of(arguments));
        ProcessBuilder command = new ProcessBuilder(words);
        // The user's own settings must not change what is measured.
        command.environment().keySet().removeIf(name -> name.startsWith("PJS_"));
        command.environment()
                .put(
                        "CLASSPATH",
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                                .collect(Collectors.joining(File.pathSeparator)));
        return command;
    }

    private static Path folderOf(List<Workload> documents) throws IOException {
        Path folder = Files.createTempDirectory("pjs-bench");
        for (Workload document : documents) {
            Path file = folder.resolve(document.name).normalize();
            if (!folder.equals(file.getParent())) {
                throw new IOException(document.name + " is not a plain file name");
            }
            Files.write(file, document.json);
            Files.write(
                    folder.resolve(document.label() + ".rules"),
                    document.rules.stream().map(Rule::toString).toList());
        }
        return folder;
    }
}
