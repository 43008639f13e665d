package dev.pjs.bench;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Another program that listens on loopback, in a folder of its own, for as long as a scenario lasts. */
public final class ExternalServer implements AutoCloseable {
    private static final int START_TIMEOUT_SECONDS = 30;

    /** Where it listens. */
    public final int port;

    private final Path folder = Files.createTempDirectory("pjs-bench");
    private final Path log = folder.resolve("log");
    private final Process process;
    private final Thread atExit = new Thread(this::stop);

    /** Starts it with {@code config}, in which {@code PORT} stands for a free port, as its last argument. */
    public ExternalServer(String config, String program, String... arguments) throws IOException, InterruptedException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        List<String> command = new ArrayList<>(List.of(find(program)));
        command.addAll(List.of(arguments));
        command.add(Files.writeString(folder.resolve("config"), config.replace("PORT", "" + port))
                .toString());
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(atExit);
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_TIMEOUT_SECONDS);
        while (!listens()) {
            if (process.waitFor(20, TimeUnit.MILLISECONDS) || System.nanoTime() - deadline > 0) {
                List<String> said = log();
                close();
                throw new IOException(program + " did not start: " + said);
            }
        }
    }

    /** Its first process, whose descendants are its workers. */
    public ProcessHandle process() {
        return process.toHandle();
    }

    /** Puts a file in its working folder. */
    public void write(String name, byte[] content) throws IOException {
        Files.write(folder.resolve(name), content);
    }

    /** All that it has printed. */
    public List<String> log() throws IOException {
        return Files.readAllLines(log);
    }

    @Override
    public void close() {
        Runtime.getRuntime().removeShutdownHook(atExit);
        stop();
    }

    private void stop() {
        List<ProcessHandle> workers = process.descendants().toList();
        process.destroyForcibly().onExit().join();
        workers.forEach(ProcessHandle::destroyForcibly);
        Stream.of(folder.toFile().listFiles()).forEach(File::delete);
        folder.toFile().delete();
    }

    private boolean listens() {
        try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return probe.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    private static String find(String program) throws IOException {
        return Stream.of((System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator))
                .map(directory -> Path.of(directory, program))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IOException("this scenario needs " + program + ", which is not installed"))
                .toString();
    }
}
