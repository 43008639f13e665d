package dev.pjs.transport.netty.connection;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.http2.Http2SecurityUtil;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SupportedCipherSuiteFilter;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.File;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** TLS from PEM files, offering HTTP/2 and HTTP/1.1. The certificate can be replaced while the server runs. */
public final class Tls {
    private static final Logger LOG = LoggerFactory.getLogger(Tls.class);
    private static final String SETTINGS = "tls.certificate and tls.key: ";

    private record Identity(SslContext context, List<X509Certificate> chain) {}

    /** Null if TLS is not set up. */
    private volatile @Nullable Identity identity;

    /** Throws {@link IllegalArgumentException} if the files cannot be read, or no handshake can succeed with them. */
    public Tls(Settings settings) {
        identity = load(settings);
    }

    /** Reads the files again, for the connections to come. If it throws, the old certificate stays in use. */
    public void reload(Settings settings) {
        Identity previous = identity;
        Identity next = load(settings);
        if ((previous == null) != (next == null)) {
            throw new IllegalArgumentException(SETTINGS + "switching TLS on or off needs a restart");
        }
        identity = next;
        if (previous != null && next != null && !previous.chain.equals(next.chain)) {
            LOG.info("Reloaded the TLS certificate, which is valid until {}", expiryOf(next));
        }
    }

    boolean isEnabled() {
        return identity != null;
    }

    /** The handler for a new connection, or null if TLS is not set up. */
    @Nullable
    SslHandler newHandler(ByteBufAllocator allocator) {
        Identity current = identity;
        return current == null ? null : current.context.newHandler(allocator);
    }

    private static @Nullable Identity load(Settings settings) {
        String certificate = settings.get(Setting.TLS_CERTIFICATE);
        String key = settings.get(Setting.TLS_KEY);
        if (certificate.isEmpty() && key.isEmpty()) {
            return null;
        } else if (certificate.isEmpty() || key.isEmpty()) {
            throw new IllegalArgumentException(SETTINGS + "set both or neither");
        }
        SslContext context = read(readable(Setting.TLS_CERTIFICATE, certificate), readable(Setting.TLS_KEY, key));
        Identity loaded;
        try {
            loaded = new Identity(context, handshake(context));
        } catch (SSLException | DecoderException failure) {
            throw new IllegalArgumentException(
                    SETTINGS + "the key in " + key + " does not fit the first certificate in " + certificate
                            + ", or Java cannot use them (a trial handshake failed: " + failure.getMessage() + ")",
                    failure);
        }
        if (expiryOf(loaded).isBefore(Instant.now())) {
            LOG.warn("The certificate in {} expired at {}", certificate, expiryOf(loaded));
        }
        return loaded;
    }

    private static File readable(Setting<String> setting, String path) {
        File file = new File(path);
        if (!file.canRead()) {
            throw new IllegalArgumentException(setting + ": " + path + " does not exist, or cannot be read");
        }
        return file;
    }

    private static SslContext read(File certificate, File key) {
        try {
            return SslContextBuilder.forServer(certificate, key)
                    .ciphers(Http2SecurityUtil.CIPHERS, SupportedCipherSuiteFilter.INSTANCE)
                    .applicationProtocolConfig(new ApplicationProtocolConfig(
                            ApplicationProtocolConfig.Protocol.ALPN,
                            ApplicationProtocolConfig.SelectorFailureBehavior.NO_ADVERTISE,
                            ApplicationProtocolConfig.SelectedListenerFailureBehavior.ACCEPT,
                            ApplicationProtocolNames.HTTP_2,
                            ApplicationProtocolNames.HTTP_1_1))
                    .build();
        } catch (SSLException | IllegalArgumentException bad) {
            throw new IllegalArgumentException(
                    SETTINGS + bad.getMessage() + " (expected PEM, the key as unencrypted PKCS #8)", bad);
        }
    }

    /**
     * Runs a handshake in memory, and returns the chain that the server presented. The client trusts any issuer, but still
     * verifies the server's signature, which fails unless the key belongs to the certificate.
     */
    private static List<X509Certificate> handshake(SslContext context) throws SSLException {
        SslHandler client = SslContextBuilder.forClient()
                .trustManager(InsecureTrustManagerFactory.INSTANCE)
                .endpointIdentificationAlgorithm(null)
                .build()
                .newHandler(ByteBufAllocator.DEFAULT);
        EmbeddedChannel clientSide = new EmbeddedChannel(client);
        EmbeddedChannel serverSide = new EmbeddedChannel(context.newHandler(ByteBufAllocator.DEFAULT));
        try {
            while (!client.handshakeFuture().isDone()
                    && !clientSide.outboundMessages().isEmpty()) {
                transfer(clientSide, serverSide);
                transfer(serverSide, clientSide);
            }
            return Stream.of(client.engine().getSession().getPeerCertificates())
                    .map(X509Certificate.class::cast)
                    .toList();
        } finally {
            for (EmbeddedChannel side : List.of(clientSide, serverSide)) {
                side.pipeline().close();
                side.releaseOutbound();
            }
        }
    }

    private static void transfer(EmbeddedChannel from, EmbeddedChannel to) {
        for (Object bytes = from.readOutbound(); bytes != null; bytes = from.readOutbound()) {
            to.writeInbound(bytes);
        }
    }

    private static Instant expiryOf(Identity identity) {
        return identity.chain.get(0).getNotAfter().toInstant();
    }
}
