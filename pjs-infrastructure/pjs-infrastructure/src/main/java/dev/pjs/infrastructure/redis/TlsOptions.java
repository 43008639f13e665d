package dev.pjs.infrastructure.redis;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.lettuce.core.SslOptions;
import java.io.File;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Duration;

/**
 * Builds Lettuce's TLS options from the {@code redis.tls} settings. The files are checked at once, so that a bad one
 * stops the start.
 */
final class TlsOptions {
    private TlsOptions() {}

    static SslOptions of(Settings settings, RedisAddress address, Duration timeout) {
        SslOptions.Builder options = SslOptions.builder().jdkSslProvider().handshakeTimeout(timeout);
        if (isSet(settings, Setting.REDIS_TLS_CA, address)) {
            options.trustManager(file(settings, Setting.REDIS_TLS_CA));
            check(options, "redis.tls.ca: expected a PEM file of certificates");
        }
        if (isSet(settings, Setting.REDIS_TLS_CERTIFICATE, address)
                || isSet(settings, Setting.REDIS_TLS_KEY, address)) {
            options.keyManager(
                    file(settings, Setting.REDIS_TLS_CERTIFICATE), file(settings, Setting.REDIS_TLS_KEY), null);
            check(
                    options,
                    "redis.tls.certificate and redis.tls.key: expected PEM files, the key as unencrypted PKCS #8");
        }
        return options.build();
    }

    private static boolean isSet(Settings settings, Setting<String> setting, RedisAddress address) {
        boolean set = !settings.get(setting).isEmpty();
        if (set && !address.tls()) {
            throw new IllegalArgumentException(setting + ": needs a redis.url that begins with rediss://");
        }
        return set;
    }

    private static File file(Settings settings, Setting<String> setting) {
        File file = new File(settings.get(setting));
        if (!file.isFile() || !file.canRead()) {
            throw new IllegalArgumentException(setting + ": cannot read the file '" + file + "'");
        }
        return file;
    }

    private static void check(SslOptions.Builder options, String expected) {
        try {
            Object unused = options.build().createSslContextBuilder();
        } catch (IOException | GeneralSecurityException | IllegalArgumentException bad) {
            throw new IllegalArgumentException(expected, bad);
        }
    }
}
