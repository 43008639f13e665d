package dev.pjs.transport.netty.websocket;

import dev.pjs.transport.netty.compression.CompressorPool;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionData;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketServerExtension;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketServerExtensionHandshaker;
import io.netty.handler.codec.http.websocketx.extensions.compression.PerMessageDeflateServerExtensionHandshaker;
import org.jspecify.annotations.Nullable;

/** Accepts one connection's offer of permessage-deflate (RFC 7692), if {@code compression_memory} has room for it. */
final class DeflateNegotiation implements WebSocketServerExtensionHandshaker {
    /** What zlib allocates with its default window: 262 KiB to deflate, and 39 KiB to inflate. */
    private static final int FOOTPRINT_BYTES = 301 << 10;

    private final Channel channel;
    private final CompressorPool compressors;
    private final WebSocketServerExtensionHandshaker deflate;
    private boolean accepted;

    DeflateNegotiation(Channel channel, CompressorPool compressors, int maxMessageBytes) {
        this.channel = channel;
        this.compressors = compressors;
        this.deflate = new PerMessageDeflateServerExtensionHandshaker(maxMessageBytes);
    }

    boolean isAccepted() {
        return accepted;
    }

    @Override
    public @Nullable WebSocketServerExtension handshakeExtension(WebSocketExtensionData offer) {
        WebSocketServerExtension extension = accepted ? null : deflate.handshakeExtension(offer);
        if (extension == null || !compressors.reserveUntilClosed(channel, FOOTPRINT_BYTES)) {
            return null;
        }
        accepted = true;
        return extension;
    }
}
