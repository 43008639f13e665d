package dev.pjs.bench.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A client that does as little as it can, so that a measurement is the server's. It only reads responses with a Content-Length. */
public final class Connection implements AutoCloseable {
    private static final Pattern HEAD = Pattern.compile("(?is)HTTP/1.1 200 .*?\r\ncontent-length: (\\d+)\r\n.*");
    private static final ThreadLocal<ByteBuffer> BUFFER =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(256 << 10));

    private final SocketChannel socket;

    /** Connects to the host and port of an address. */
    public Connection(URI server) throws IOException {
        socket = SocketChannel.open(new InetSocketAddress(server.getHost(), server.getPort()));
        socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }

    /** Passes each chunk of the body to the callback, in a buffer that is reused, and returns the length. Only 200 is a success. */
    public long get(String target, String coding, Consumer<ByteBuffer> onPiece) throws IOException {
        socket.write(ISO_8859_1.encode(
                "GET " + target + " HTTP/1.1\r\nHost: bench\r\nAccept-Encoding: " + coding + "\r\n\r\n"));
        ByteBuffer piece = read();
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n", Math.max(0, head.length() - 4)) < 0) {
            head.append((char) (piece.hasRemaining() ? piece : read()).get());
        }
        Matcher answer = HEAD.matcher(head);
        if (!answer.matches()) {
            throw new IOException("expected 200 with a length for " + target + ", but got " + head);
        }
        long length = Long.parseLong(answer.group(1));
        for (long left = length; left > 0; piece.limit(0)) {
            left -= (piece.hasRemaining() ? piece : read()).remaining();
            onPiece.accept(piece);
        }
        return length;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private ByteBuffer read() throws IOException {
        ByteBuffer buffer = BUFFER.get().clear();
        if (socket.read(buffer) < 0) {
            throw new EOFException("the server closed the connection midway");
        }
        return buffer.flip();
    }
}
