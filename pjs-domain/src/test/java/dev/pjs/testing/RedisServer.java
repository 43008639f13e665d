package dev.pjs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A real {@code redis-server} of a test's own, on a free loopback port. */
public final class RedisServer implements AutoCloseable {
    private final int port = freePort();
    private final List<String> command = new ArrayList<>();
    private Process process;

    /** Starts one that keeps its files in a new folder under this one. */
    public RedisServer(Path folder, String... options) throws IOException {
        command.addAll(List.of(Needs.program("redis-server"), "--bind", "127.0.0.1", "--port", "" + port));
        command.addAll(List.of("--save", "", "--dir", "" + Files.createTempDirectory(folder, "redis")));
        command.addAll(List.of(options));
        start();
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** For what has no latch. The test's own timeout ends a wait in vain. */
    public static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(20);
        }
    }

    public int port() {
        return port;
    }

    public String url() {
        return "redis://127.0.0.1:" + port;
    }

    /** Starts it again, with what it had at its last {@code SAVE}. */
    public void start() throws IOException {
        process = new ProcessBuilder(command).redirectErrorStream(true).start();
        BufferedReader log = process.inputReader(UTF_8);
        StringBuilder said = new StringBuilder();
        while (said.indexOf("Ready to accept connections") < 0) {
            String line = log.readLine();
            if (line == null) {
                throw new IOException("redis-server did not start:\n" + said);
            }
            said.append(line).append('\n');
        }
    }

    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    /** Makes it hang: its sockets stay open, and nothing answers. */
    public void freeze() {
        run(List.of("sh", "-c", "kill -STOP " + process.pid()), "");
    }

    public void thaw() {
        run(List.of("sh", "-c", "kill -CONT " + process.pid()), "");
    }

    /** What {@code redis-cli} prints for these lines of commands. */
    public String cli(String commands) {
        return run(List.of(Needs.program("redis-cli"), "-h", "127.0.0.1", "-p", "" + port), commands + '\n');
    }

    @Override
    public void close() {
        kill();
    }

    private static String run(List<String> program, String input) {
        try {
            Process running =
                    new ProcessBuilder(program).redirectErrorStream(true).start();
            try (var in = running.getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            return new String(running.getInputStream().readAllBytes(), UTF_8).strip();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
