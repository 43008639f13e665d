package dev.pjs.transport.netty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.testing.RedisServer;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A real nginx with a bare {@code proxy_pass}, which speaks HTTP/1.0 to the server behind it. */
final class DefaultNginx implements AutoCloseable {
    private final int port = RedisServer.freePort();
    private final Process process;

    DefaultNginx(Path parent, URI server) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(parent, ".nginx");
        Path config = Files.writeString(folder.resolve("nginx.conf"), """
                daemon off; master_process off; pid nginx.pid; error_log error.log;
                events {}
                http {
                  access_log off;
                  client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
                  server { listen 127.0.0.1:%d; location / { proxy_pass %s; } }
                }
                """.formatted(port, server));
        process = Programs.start("nginx", "-e", "stderr", "-p", folder.toString(), "-c", config.toString());
        while (!isListening()) {
            assertThat(process.waitFor(10, TimeUnit.MILLISECONDS))
                    .as("nginx has exited")
                    .isFalse();
        }
    }

    URI uri() {
        return URI.create("http://127.0.0.1:" + port);
    }

    private boolean isListening() throws IOException {
        try {
            new Socket(InetAddress.getLoopbackAddress(), port).close();
            return true;
        } catch (ConnectException notYet) {
            return false;
        }
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
