package dev.pjs.transport.netty.websocket;

import dev.pjs.application.resource.Pressure;
import dev.pjs.transport.netty.flow.ChannelLink;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;

/** Sends each PJS frame as one WebSocket text message, in fragments if it is long. */
final class WebSocketLink extends ChannelLink {
    WebSocketLink(Channel channel, Pressure pressure) {
        super(channel, pressure);
    }

    @Override
    public void write(byte[] bytes, int length) {
        for (int from = 0; from < length; from += CHUNK_BYTES) {
            int count = Math.min(length - from, CHUNK_BYTES);
            boolean last = from + count == length;
            ByteBuf chunk = channel().alloc().buffer(count).writeBytes(bytes, from, count);
            send(
                    from == 0 ? new TextWebSocketFrame(last, 0, chunk) : new ContinuationWebSocketFrame(last, 0, chunk),
                    count);
        }
    }

    @Override
    public void end() {
        close(WebSocketCloseStatus.ENDPOINT_UNAVAILABLE, "the server is closing the connection");
    }

    void close(WebSocketCloseStatus status, String reason) {
        send(new CloseWebSocketFrame(status, reason), 0).addListener(ChannelFutureListener.CLOSE);
        flush();
    }
}
