package dev.pjs.transport.netty.proxy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.channel.Sockets;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.netty.util.concurrent.Future;
import io.netty.util.concurrent.Promise;
import java.io.File;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections to the configured upstream. On failure the client gets the reason; only the log gets the address.
 */
final class UpstreamConnector {
    /** Why there is no connection: a problem for the client, and a cause for the log. */
    @SuppressWarnings("serial")
    static final class ConnectFailure extends Exception {
        final Problem problem;

        ConnectFailure(Problem problem, @Nullable Throwable cause) {
            super(cause);
            this.problem = problem;
        }
    }

    /** Kept small, because when the upstream closes, Netty reads the whole socket buffer however slow the client is. */
    private static final int RECEIVE_BUFFER = 256 << 10;

    private final Upstream upstream;
    private final Executor workers;
    private final int timeoutMillis;
    private final @Nullable SslContext tls;

    UpstreamConnector(Upstream upstream, Settings settings, Executor workers) {
        this.upstream = upstream;
        this.workers = workers;
        this.timeoutMillis = (int) Math.min(
                Integer.MAX_VALUE,
                settings.get(Setting.UPSTREAM_CONNECT_TIMEOUT).toMillis());
        this.tls = upstream.secure() ? tls(settings.get(Setting.UPSTREAM_CERTIFICATES)) : null;
    }

    /** A connection on this event loop, with its handshake done. It fails with a {@link ConnectFailure}. */
    Future<Channel> connect(EventLoop loop) {
        Promise<Channel> result = loop.newPromise();
        try {
            // DNS lookups block, so they run on a worker.
            workers.execute(() -> {
                try {
                    tryNext(List.of(InetAddress.getAllByName(upstream.host())).iterator(), loop, result);
                } catch (UnknownHostException unknown) {
                    fail(result, unknown, 502, "upstream_unreachable", "the upstream's name cannot be resolved");
                }
            });
        } catch (RejectedExecutionException full) {
            result.setFailure(new ConnectFailure(Problem.unavailable("too many requests are waiting"), null));
        }
        return result;
    }

    private void tryNext(Iterator<InetAddress> addresses, EventLoop loop, Promise<Channel> result) {
        ChannelFuture attempt = new Bootstrap()
                .group(loop)
                .channel(Sockets.clientChannel())
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, timeoutMillis)
                .option(ChannelOption.SO_RCVBUF, RECEIVE_BUFFER)
                // An upstream may reject a body and close. Keep the channel open after the failed write, to read its
                // response.
                .option(ChannelOption.AUTO_CLOSE, false)
                .handler(new ChannelInboundHandlerAdapter())
                .connect(addresses.next(), upstream.port());
        attempt.addListener(connected -> {
            if (connected.isSuccess()) {
                handshake(attempt.channel(), result);
            } else if (addresses.hasNext()) {
                tryNext(addresses, loop, result);
            } else if (connected.cause() instanceof ConnectTimeoutException late) {
                timeOut(result, late);
            } else {
                fail(
                        result,
                        connected.cause(),
                        502,
                        "upstream_unreachable",
                        "the upstream refused the connection, or cannot be reached");
            }
        });
    }

    private void handshake(Channel channel, Promise<Channel> result) {
        if (tls == null) {
            result.setSuccess(channel);
            return;
        }
        SslHandler handler = tls.newHandler(channel.alloc(), upstream.host(), upstream.port());
        handler.setHandshakeTimeoutMillis(timeoutMillis);
        UpstreamPool.IdleGuard guard = new UpstreamPool.IdleGuard();
        channel.pipeline().addLast(handler, guard);
        handler.handshakeFuture().addListener(done -> {
            if (done.isSuccess()) {
                channel.pipeline().remove(guard);
                result.setSuccess(channel);
            } else if (done.cause() instanceof SslHandshakeTimeoutException late) {
                timeOut(result, late);
            } else {
                String why = isAboutCertificate(done.cause())
                        ? "the upstream's certificate is not trusted, or is for another name (upstream.certificates)"
                        : "the TLS handshake with the upstream failed";
                fail(result, done.cause(), 502, "upstream_tls", why);
            }
        });
    }

    private void timeOut(Promise<Channel> result, Throwable cause) {
        String why =
                "the upstream took no connection: the limit is " + timeoutMillis + " ms (upstream.connect_timeout)";
        fail(result, cause, 504, "upstream_timeout", why);
    }

    private static void fail(Promise<Channel> result, Throwable cause, int status, String code, String detail) {
        result.setFailure(new ConnectFailure(new Problem(status, code, detail), cause));
    }

    private static boolean isAboutCertificate(@Nullable Throwable failure) {
        return failure != null && (failure instanceof CertificateException || isAboutCertificate(failure.getCause()));
    }

    private static SslContext tls(String certificates) {
        try {
            SslContextBuilder builder = SslContextBuilder.forClient().endpointIdentificationAlgorithm("HTTPS");
            return (certificates.isEmpty() ? builder : builder.trustManager(new File(certificates))).build();
        } catch (SSLException | IllegalArgumentException bad) {
            throw new IllegalArgumentException("upstream.certificates: " + bad.getMessage() + " (expected PEM)", bad);
        }
    }
}
