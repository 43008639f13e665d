package dev.pjs.transport.netty.connection;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.handler.codec.http2.Http2SecurityUtil;
import io.netty.handler.ssl.ApplicationProtocolConfig;
import io.netty.handler.ssl.ApplicationProtocolNames;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SupportedCipherSuiteFilter;
import java.io.File;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** TLS from PEM files, offering HTTP/2 and HTTP/1.1. */
final class Tls {
    private Tls() {}

    /** Null if TLS is not set up. */
    static @Nullable SslContext of(Settings settings) {
        String certificate = settings.get(Setting.TLS_CERTIFICATE);
        String key = settings.get(Setting.TLS_KEY);
        if (certificate.isEmpty() && key.isEmpty()) {
            return null;
        } else if (certificate.isEmpty() || key.isEmpty()) {
            throw new IllegalArgumentException("tls.certificate and tls.key: set both or neither");
        }
        try {
            return SslContextBuilder.forServer(new File(certificate), new File(key))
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
                    "tls.certificate and tls.key: " + bad.getMessage()
                            + " (expected PEM, the key as unencrypted PKCS #8)",
                    bad);
        }
    }
}
