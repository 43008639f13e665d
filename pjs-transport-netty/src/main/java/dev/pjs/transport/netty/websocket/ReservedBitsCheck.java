package dev.pjs.transport.netty.websocket;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CorruptedWebSocketFrameException;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtension;
import io.netty.util.ReferenceCountUtil;

/**
 * Fails the connection on a reserved bit that no extension has defined (RFC 6455, section 5.2). Netty allows either all
 * three or none. With permessage-deflate, RSV1 may be set on the first frame of a message.
 */
final class ReservedBitsCheck extends ChannelInboundHandlerAdapter {
    private final DeflateNegotiation deflate;
    private boolean failed;

    ReservedBitsCheck(DeflateNegotiation deflate) {
        this.deflate = deflate;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        if (failed) {
            ReferenceCountUtil.release(message);
        } else if (message instanceof WebSocketFrame frame && (frame.rsv() & ~allowedBits(frame)) != 0) {
            failed = true;
            frame.release();
            throw new CorruptedWebSocketFrameException(WebSocketCloseStatus.PROTOCOL_ERROR, "a reserved bit is set");
        } else {
            context.fireChannelRead(message);
        }
    }

    private int allowedBits(WebSocketFrame frame) {
        boolean beginsMessage = frame instanceof TextWebSocketFrame || frame instanceof BinaryWebSocketFrame;
        return beginsMessage && deflate.isAccepted() ? WebSocketExtension.RSV1 : 0;
    }
}
