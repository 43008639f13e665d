package dev.pjs.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpContentDecompressor;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.SocketException;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Watches the topic, and accepts gzip as a browser does. It checks that no frame is missing, that each update begins at
 * the version that it holds, and that versions only advance. If its connection is cut, it goes on at the spare node.
 */
final class WatchingClient {
    /** When a client stops reading, until {@link #resume}. */
    enum Stall {
        NEVER,
        DURING_LOAD,
        AFTER_LOAD
    }

    /** Enough of a frame for its type, sequence number, base and version. */
    private static final int FRAME_HEAD_BYTES = 100;

    private static final int STALLED_RECEIVE_BUFFER = 16 << 10;

    /** Done when it has its first version, or has stalled before. */
    final CompletableFuture<Boolean> started = new CompletableFuture<>();

    private final PublishedVersions versions;
    private final ClientGroup spare;
    private final @Nullable Reassembler receiver;
    private final IntConsumer onVersion;
    private volatile Stall stall;
    private volatile @Nullable Channel channel;
    private volatile @Nullable Throwable failure;
    private volatile int heldNumber = -1;
    private volatile boolean reconnected;
    private volatile boolean compressed;
    private String held = "0";

    /**
     * Does not connect yet.
     *
     * @param applies whether it also builds the document, which thousands of clients in one process could not
     * @param onVersion gets the number of each version after the first, when the client has it or a later one
     */
    WatchingClient(PublishedVersions versions, ClientGroup spare, Stall stall, boolean applies, IntConsumer onVersion) {
        this.versions = versions;
        this.spare = spare;
        this.stall = stall;
        this.receiver = applies ? new Reassembler() : null;
        this.onVersion = onVersion;
    }

    /** Has it begin with the newest version, as a client does that comes back. Call it before it connects. */
    void holdNewest() {
        held = versions.newestVersion();
    }

    void connect(ClientGroup node) {
        node.connect(
                opened -> {
                    channel = opened;
                    if (stall != Stall.NEVER) {
                        opened.config().setOption(ChannelOption.SO_RCVBUF, STALLED_RECEIVE_BUFFER);
                    }
                    opened.pipeline().addLast(new Connection(node));
                },
                this::fail);
    }

    void resume() {
        stall = Stall.NEVER;
        Channel open = channel;
        if (open != null) {
            open.config().setAutoRead(true);
        }
    }

    /** Whether it holds the newest version. Throws if it has failed. */
    boolean isCurrent() throws IOException {
        if (failure != null) {
            throw new IOException("a watcher failed: " + failure, failure);
        }
        return heldNumber == versions.count() - 1;
    }

    /** Whether it has built the document. Throws if that is not the newest. */
    boolean checkDocument() throws IOException {
        if (receiver != null && !receiver.document().toString().equals(versions.newest())) {
            throw new IOException("a watcher ended with a document that is not the last version");
        }
        return receiver != null;
    }

    boolean hasReconnected() {
        return reconnected;
    }

    boolean isCompressed() {
        return compressed;
    }

    private void fail(Throwable cause) {
        failure = failure == null ? cause : failure;
        started.completeExceptionally(cause);
    }

    private void stallIf(Stall moment, Channel open) {
        if (stall == moment) {
            open.config().setAutoRead(false);
            started.complete(true);
        }
    }

    private static String field(String frame, String name) {
        int from = frame.indexOf('"' + name + "\":\"") + name.length() + 4;
        return from < name.length() + 4 ? "" : frame.substring(from, frame.indexOf('"', from));
    }

    private final class Connection extends SimpleChannelInboundHandler<HttpObject> {
        private final ClientGroup own;
        private final ByteArrayOutputStream line = new ByteArrayOutputStream();
        private int seq;

        Connection(ClientGroup own) {
            this.own = own;
        }

        @Override
        public void channelActive(ChannelHandlerContext context) {
            HttpRequest request = new DefaultFullHttpRequest(
                    HttpVersion.HTTP_1_1,
                    HttpMethod.GET,
                    PublishedVersions.PATH + "?format=ndjson&watch=true&since=" + held);
            request.headers().set("Host", "localhost").set("Accept-Encoding", "gzip");
            context.pipeline().addBefore(context.name(), null, new HttpContentDecompressor(0) {
                @Override
                public void channelRead(ChannelHandlerContext inner, Object message) throws Exception {
                    if (message instanceof HttpResponse head) {
                        compressed = head.headers().contains("Content-Encoding");
                    }
                    super.channelRead(inner, message);
                }
            });
            var unused = context.writeAndFlush(request);
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, HttpObject message) throws IOException {
            if (message instanceof HttpResponse head && head.status().code() != 200) {
                fail(new IOException("a watch was answered with " + head.status()));
            } else if (message instanceof HttpContent piece) {
                stallIf(Stall.DURING_LOAD, context.channel());
                split(piece.content(), context.channel());
            }
        }

        private void split(ByteBuf bytes, Channel open) throws IOException {
            while (bytes.isReadable()) {
                int toLineEnd = bytes.bytesBefore((byte) '\n');
                int length = toLineEnd < 0 ? bytes.readableBytes() : toLineEnd + 1;
                int kept = receiver != null ? length : Math.min(length, FRAME_HEAD_BYTES - line.size());
                bytes.readBytes(line, kept).skipBytes(length - kept);
                if (toLineEnd >= 0) {
                    String frame = line.toString(UTF_8).strip();
                    line.reset();
                    if (!frame.isEmpty()) {
                        accept(frame, open);
                    }
                }
            }
        }

        private void accept(String frame, Channel open) throws IOException {
            String type = field(frame, "type");
            boolean beginsUpdate = seq == 0 && !type.equals("skeleton");
            if (type.equals("error")
                    || !frame.contains("\"seq\":" + seq++ + ',')
                    || (beginsUpdate && !field(frame, "base").equals(held))) {
                fail(new IOException("a watcher that holds " + held + " got " + frame));
                return;
            } else if (receiver != null) {
                receiver.accept(Frame.parse(frame));
            }
            if (type.equals("complete")) {
                seq = 0;
                advanceTo(field(frame, "version"));
                stallIf(Stall.AFTER_LOAD, open);
                started.complete(true);
            }
        }

        private void advanceTo(String version) throws IOException {
            int number = versions.numberOf(version);
            if (number < heldNumber) {
                throw new IOException("a watcher went back from version " + heldNumber + " to " + number);
            }
            for (int reached = heldNumber + 1; heldNumber >= 0 && reached <= number; reached++) {
                onVersion.accept(reached);
            }
            held = version;
            heldNumber = number;
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            if (hasReconnected()) {
                fail(new IOException("a watcher's connection was cut twice"));
            } else if (!own.isClosing()) {
                reconnected = true;
                connect(spare);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (!(cause instanceof SocketException)) {
                fail(cause);
            }
            var unused = context.close();
        }
    }
}
