package dev.pjs.infrastructure.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.testing.Needs;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;

/** A PostgreSQL server on a loopback port, in a temporary folder. It refuses to run as root, and then runs as nobody. */
final class PostgresServer implements AutoCloseable {
    private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

    private final Path programs = programs();
    private final Path folder = Files.createTempDirectory("pjs-postgres");
    private final int port;

    PostgresServer() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        if (IS_ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        }
        run("initdb", "-D", "data", "-U", "pjs", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync");
        run("pg_ctl", "start", "-w", "-D", "data", "-l", "log", "-o", "-h 127.0.0.1 -k '' -F -p " + port);
    }

    /** Debian keeps the server's programs off the path. */
    private static Path programs() {
        File[] versions =
                new File("/usr/lib/postgresql").listFiles(version -> new File(version, "bin/initdb").exists());
        return versions != null && versions.length > 0
                ? versions[0].toPath().resolve("bin")
                : Path.of(Needs.program("initdb")).getParent();
    }

    DataSource dataSource() {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setURL("jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=pjs");
        return source;
    }

    private void run(String program, String... arguments) throws IOException {
        List<String> words =
                new ArrayList<>(IS_ROOT ? List.of(Needs.program("runuser"), "-u", "nobody", "--") : List.of());
        words.add(programs.resolve(program).toString());
        words.addAll(List.of(arguments));
        Process process = new ProcessBuilder(words)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
    }

    @Override
    public void close() throws IOException {
        run("pg_ctl", "stop", "-w", "-D", "data", "-m", "immediate");
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
