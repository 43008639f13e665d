package dev.pjs.bench.load;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/** Sends one request, and compares each byte of the response with the expected body. */
@SuppressWarnings("FutureReturnValueIgnored") // a channel that fails is closed, which fails the outcome
class VerifyingClient extends SimpleChannelInboundHandler<HttpObject> {
    /** How an exchange may end. Anything else is a failure. */
    enum Outcome {
        EVERY_BYTE,
        ASKED_TO_RETRY
    }

    final CompletableFuture<Outcome> outcome = new CompletableFuture<>();

    private final FullHttpRequest request;
    private final ByteBuffer expected;
    private boolean refused;

    VerifyingClient(FullHttpRequest request, ByteBuffer expected) {
        this.request = request;
        this.expected = expected.slice();
    }

    /** A POST if there is a body, and else a GET. */
    static FullHttpRequest request(String target, String coding, ByteBuffer body) {
        FullHttpRequest request = new DefaultFullHttpRequest(
                HttpVersion.HTTP_1_1,
                body.hasRemaining() ? HttpMethod.POST : HttpMethod.GET,
                target,
                Unpooled.wrappedBuffer(body));
        request.headers().set("Host", "bench").set("Accept-Encoding", coding).set("Content-Length", body.remaining());
        return request;
    }

    /** How much of the body is in, from 0 to 1. */
    double progress() {
        return (double) expected.position() / expected.limit();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        context.writeAndFlush(request).addListener(written -> context.read());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject message) throws IOException {
        if (message.decoderResult().isFailure()) {
            throw new IOException(
                    "the answer is not valid HTTP: " + message.decoderResult().cause());
        } else if (message instanceof HttpResponse head && head.status().code() != 200) {
            refused = head.status().code() == 503 && head.headers().contains("Retry-After");
            if (!refused) {
                throw new IOException("the server answered " + head.status());
            }
        } else if (message instanceof HttpContent content && !refused) {
            compare(content.content());
        }
        if (message instanceof LastHttpContent) {
            if (refused || !expected.hasRemaining()) {
                outcome.complete(refused ? Outcome.ASKED_TO_RETRY : Outcome.EVERY_BYTE);
            }
            context.channel().close();
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        outcome.completeExceptionally(
                new IOException("an answer ended after " + expected.position() + " of " + expected.limit() + " bytes"));
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        outcome.completeExceptionally(cause);
        context.channel().close();
    }

    private void compare(ByteBuf piece) throws IOException {
        int at = expected.position();
        int count = piece.readableBytes();
        if (count > expected.remaining() || !piece.nioBuffer().equals(expected.slice(at, count))) {
            throw new IOException("an answer is wrong in the " + count + " bytes from " + at);
        }
        expected.position(at + count);
    }
}
