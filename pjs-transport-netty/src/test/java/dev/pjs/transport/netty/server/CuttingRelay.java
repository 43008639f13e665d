package dev.pjs.transport.netty.server;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands before a server, and ends each connection after so many bytes of its answer. */
final class CuttingRelay implements AutoCloseable {
    final AtomicInteger connections = new AtomicInteger();
    private final ServerSocket door = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile boolean silent;

    CuttingRelay(URI server, int bytes) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket client = door.accept();
                connections.incrementAndGet();
                threads.submit(() -> relay(client, new Socket(server.getHost(), server.getPort()), bytes));
            }
        });
    }

    /** From now on a connection that is cut stays open, as after a change of network. */
    void goSilentInsteadOfClosing() {
        silent = true;
    }

    private int relay(Socket client, Socket server, int bytes) throws IOException, InterruptedException {
        try (client;
                server) {
            InputStream request = client.getInputStream();
            threads.submit(() -> request.transferTo(server.getOutputStream()));
            byte[] piece = new byte[1024];
            int left = bytes;
            for (int count; left > 0 && (count = server.getInputStream().read(piece)) > 0; left -= count) {
                client.getOutputStream().write(piece, 0, count);
            }
            if (silent && left <= 0) {
                new CountDownLatch(1).await();
            }
            return left;
        }
    }

    URI uri() {
        return URI.create("http://127.0.0.1:" + door.getLocalPort());
    }

    @Override
    public void close() throws IOException {
        door.close();
        threads.shutdownNow();
    }
}
