package dev.pjs.transport.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Other programs, as independent clients. */
final class Programs {
    private Programs() {}

    static Process start(String program, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(Needs.program(program)));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("no_proxy", "*");
        return builder.start();
    }

    /** Writes a key and a self-signed certificate for 127.0.0.1. */
    static void selfSign(Path key, Path certificate) throws IOException, InterruptedException {
        run(
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "rsa:2048",
                "-nodes",
                "-subj",
                "/CN=test",
                "-addext",
                "subjectAltName=IP:127.0.0.1",
                "-keyout",
                key.toString(),
                "-out",
                certificate.toString());
    }

    /** What the program prints. It must succeed. */
    static String run(String program, String... arguments) throws IOException, InterruptedException {
        Process process = start(program, arguments);
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor())
                .as(() -> output.substring(Math.max(0, output.length() - 2000)))
                .isZero();
        return output;
    }
}
