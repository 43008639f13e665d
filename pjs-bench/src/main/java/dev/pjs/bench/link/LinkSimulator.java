package dev.pjs.bench.link;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Carries one TCP connection over a simulated {@link LinkProfile}. A packet waits for those before it, occupies the link for
 * its length, and arrives half a round trip later. Nothing is lost, and there is no slow start.
 *
 * <p>The relay takes from a sender only what the link is about to carry, so the sender gets back-pressure at the link's speed.
 */
final class LinkSimulator implements AutoCloseable {
    private static final int PACKET = 1460;
    private static final int SOCKET_BUFFER = 32 << 10;
    private static final int MAX_PACKETS_IN_FLIGHT = 1024;

    /** The queue in front of the link. It also keeps the link busy when a thread wakes late. */
    private static final long QUEUE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    /** A negative length is the end of the stream. */
    @SuppressWarnings("ArrayRecordComponent") // handed over, never compared
    private record Packet(byte[] bytes, int length, long arrival) {}

    private interface Task {
        void run() throws IOException, InterruptedException;
    }

    private final LinkProfile wire;
    private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    private final Socket server = new Socket();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicLong downloaded = new AtomicLong();

    LinkSimulator(URI target, LinkProfile wire) throws IOException {
        this.wire = wire;
        server.setReceiveBufferSize(SOCKET_BUFFER);
        server.setTcpNoDelay(true);
        start(() -> {
            try (listener;
                    server;
                    Socket client = listener.accept()) {
                // A second connection is refused, so that none is timed with its handshake left out.
                listener.close();
                client.setTcpNoDelay(true);
                server.connect(new InetSocketAddress(target.getHost(), target.getPort()));
                start(() -> carry(client, server, new AtomicLong()));
                carry(server, client, downloaded);
            }
        });
    }

    /** The same resource, through the relay. */
    URI reach(URI resource) {
        return URI.create("http://127.0.0.1:" + listener.getLocalPort() + resource.getRawPath());
    }

    /** The bytes that have reached the client, with headers and chunk framing. */
    long downloaded() {
        return downloaded.get();
    }

    @Override
    public void close() throws IOException {
        threads.shutdownNow();
        listener.close();
        server.close();
    }

    private void carry(Socket from, Socket to, AtomicLong count) throws IOException, InterruptedException {
        BlockingQueue<Packet> inFlight = new ArrayBlockingQueue<>(MAX_PACKETS_IN_FLIGHT);
        start(() -> send(from, inFlight));
        while (true) {
            Packet packet = inFlight.take();
            waitUntil(packet.arrival);
            if (packet.length < 0) {
                to.shutdownOutput();
                return;
            }
            count.addAndGet(packet.length);
            to.getOutputStream().write(packet.bytes, 0, packet.length);
        }
    }

    private void send(Socket from, BlockingQueue<Packet> inFlight) throws IOException, InterruptedException {
        long oneWay = wire.roundTrip().toNanos() / 2;
        long free = System.nanoTime();
        try {
            InputStream in = from.getInputStream();
            while (true) {
                waitUntil(free - QUEUE_NANOS);
                byte[] bytes = new byte[PACKET];
                int length = in.read(bytes);
                if (length < 0) {
                    return;
                }
                free = Math.max(free, System.nanoTime()) + wire.nanosFor(length);
                inFlight.put(new Packet(bytes, length, free + oneWay));
            }
        } finally {
            if (!threads.isShutdown()) {
                inFlight.put(new Packet(new byte[0], -1, Math.max(free, System.nanoTime()) + oneWay));
            }
        }
    }

    private static void waitUntil(long nanoTime) throws InterruptedException {
        for (long left = nanoTime - System.nanoTime(); left > 0; left = nanoTime - System.nanoTime()) {
            LockSupport.parkNanos(left);
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
        }
    }

    private void start(Task task) {
        threads.execute(() -> {
            try {
                task.run();
            } catch (IOException | InterruptedException ended) {
                // The relay was closed, or one side broke off. The other side then finds its connection closed.
            }
        });
    }
}
