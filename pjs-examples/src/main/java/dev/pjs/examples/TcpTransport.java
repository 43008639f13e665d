package dev.pjs.examples;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.DeliveryMetrics;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.transport.Framing;
import dev.pjs.application.transport.Link;
import dev.pjs.application.transport.StreamProvider;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousServerSocketChannel;
import java.nio.channels.AsynchronousSocketChannel;
import java.nio.channels.CompletionHandler;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A transport that never blocks, on raw TCP. The client sends one line, {@code NAME?OPTIONS}, and gets NDJSON until the
 * server closes. To cancel, it closes first. One thread owns all state.
 */
public final class TcpTransport implements AutoCloseable {
    private static final int MAX_REQUEST_BYTES = 8192;

    private final ExecutorService loop = Executors.newSingleThreadExecutor();
    private final AsynchronousServerSocketChannel server;
    private final StreamProvider provider;
    private final Settings settings;

    /** Starts listening on the loopback address. */
    public TcpTransport(StreamProvider provider, Settings settings) throws IOException {
        this.provider = provider;
        this.settings = settings;
        server = AsynchronousServerSocketChannel.open()
                .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), settings.get(Setting.PORT)));
        accept();
    }

    /** The port that it listens on. */
    public int port() throws IOException {
        return ((InetSocketAddress) server.getLocalAddress()).getPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
        loop.shutdown();
    }

    private void accept() {
        server.accept(
                this,
                onLoop(
                        socket -> {
                            new Client(socket).readRequest(ByteBuffer.allocate(MAX_REQUEST_BYTES));
                            accept();
                        },
                        () -> {}));
    }

    private FrameSource open(String line) {
        try {
            String[] parts = line.strip().split("\\?", 2);
            return provider.open(
                    parts[0], StreamOptions.of(Query.parse(parts.length > 1 ? parts[1] : null), null, settings));
        } catch (RuntimeException failure) {
            return () -> Problem.of(failure).toFrame(0);
        }
    }

    private final class Client implements Link {
        private final AsynchronousSocketChannel socket;
        private final ByteArrayOutputStream unflushed = new ByteArrayOutputStream();
        private final long stallMillis = settings.get(Setting.STALL_TIMEOUT).toMillis();
        private @Nullable Delivery delivery;
        private boolean sending;
        private boolean ending;

        Client(AsynchronousSocketChannel socket) {
            this.socket = socket;
        }

        void readRequest(ByteBuffer buffer) {
            socket.read(
                    buffer,
                    stallMillis,
                    TimeUnit.MILLISECONDS,
                    this,
                    onLoop(
                            count -> {
                                if (count <= 0) {
                                    disconnect();
                                } else if (buffer.get(buffer.position() - 1) != '\n') {
                                    readRequest(buffer);
                                } else {
                                    // Opening may read a file, so it stays off the loop.
                                    String line = StandardCharsets.UTF_8
                                            .decode(buffer.flip())
                                            .toString();
                                    var unused = CompletableFuture.supplyAsync(() -> open(line))
                                            .thenAcceptAsync(this::start, loop);
                                }
                            },
                            this::disconnect));
        }

        private void start(FrameSource source) {
            delivery = Delivery.start(Feed.of(source), this, Framing.NDJSON, loop, settings, DeliveryMetrics.NONE);
            // Any further input, or the end of it, means that the client has cancelled.
            socket.read(ByteBuffer.allocate(1), this, onLoop(count -> disconnect(), this::disconnect));
        }

        @Override
        public boolean isWritable() {
            return !sending;
        }

        @Override
        public void write(byte[] bytes, int length) {
            unflushed.write(bytes, 0, length);
        }

        @Override
        public void flush() {
            sending = true;
            send(ByteBuffer.wrap(unflushed.toByteArray()));
            unflushed.reset();
        }

        @Override
        public void end() {
            ending = true;
            if (!sending) {
                flush();
            }
        }

        private void send(ByteBuffer batch) {
            if (batch.hasRemaining()) {
                socket.write(
                        batch,
                        stallMillis,
                        TimeUnit.MILLISECONDS,
                        this,
                        onLoop(count -> send(batch), this::disconnect));
            } else if (ending) {
                disconnect();
            } else if (delivery != null) {
                sending = false;
                delivery.demand();
            }
        }

        private void disconnect() {
            try (socket) {
                if (delivery != null) {
                    delivery.close();
                }
            } catch (IOException broken) {
                // Nothing more can be done if closing fails.
            }
        }
    }

    private <T> CompletionHandler<T, Object> onLoop(Consumer<T> onSuccess, Runnable onFailure) {
        return new CompletionHandler<>() {
            @Override
            public void completed(T result, Object attachment) {
                run(() -> onSuccess.accept(result));
            }

            @Override
            public void failed(Throwable failure, Object attachment) {
                run(onFailure);
            }

            /** Once the server is closed, a connection's next event ends it. */
            private void run(Runnable task) {
                try {
                    loop.execute(task);
                } catch (RejectedExecutionException closed) {
                    onFailure.run();
                }
            }
        };
    }
}
