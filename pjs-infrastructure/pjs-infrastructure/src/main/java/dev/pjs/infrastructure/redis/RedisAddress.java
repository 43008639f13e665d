package dev.pjs.infrastructure.redis;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.lettuce.core.RedisURI;
import java.net.URLDecoder;
import java.nio.channels.ClosedChannelException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The host, database and credentials from {@code redis.url}. No text that it returns contains the password. */
record RedisAddress(boolean tls, String host, int port, int database, String user, String password) {
    private static final int DEFAULT_PORT = 6379;

    /** Not {@link java.net.URI}: that refuses host names with underscores, and quotes the password in its errors. */
    private static final Pattern URL = Pattern.compile("(?i)(?:redis|valkey)(?<tls>s)?://"
            + "(?:(?:(?<user>[^:]*):)?(?<password>.*)@)?"
            + "(?:(?<name>[\\w.-]+)|\\[(?<ipv6>[0-9a-f:.]+)])(?::(?<port>[0-9]{1,5}))?"
            + "(?:/(?<database>[0-9]{1,9})?)?");

    static RedisAddress of(Settings settings) {
        Matcher url = URL.matcher(settings.get(Setting.REDIS_URL));
        int port = url.matches() ? number(url.group("port"), DEFAULT_PORT) : 0;
        if (port < 1 || port > 65_535) {
            throw new IllegalArgumentException(
                    "redis.url: expected redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS");
        }
        String separatePassword = settings.get(Setting.REDIS_PASSWORD);
        String last = decode(Objects.requireNonNullElse(url.group("password"), ""));
        // As for redis-cli, a single word before the @ is the password. If redis.password is set, it is the user.
        String user = url.group("user") != null ? decode(url.group("user")) : separatePassword.isEmpty() ? "" : last;
        return new RedisAddress(
                url.group("tls") != null,
                url.group(url.group("name") != null ? "name" : "ipv6"),
                port,
                number(url.group("database"), 0),
                user,
                separatePassword.isEmpty() ? last : separatePassword);
    }

    RedisURI toUri(Duration timeout) {
        RedisURI.Builder uri = RedisURI.Builder.redis(host, port)
                .withSsl(tls)
                .withDatabase(database)
                .withTimeout(timeout);
        if (!user.isEmpty()) {
            uri.withAuthentication(user, password);
        } else if (!password.isEmpty()) {
            uri.withPassword(password.toCharArray());
        }
        return uri.build();
    }

    /**
     * The root cause of a failure, on one line. The password is masked, because Redis may echo an unknown command with
     * its arguments.
     */
    String explain(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        if (cause instanceof ClosedChannelException) {
            return "the connection was closed";
        }
        String text =
                Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
        return (password.isEmpty() ? text : text.replace(password, "***"))
                .replaceAll("(?s), with args beginning with.*", "")
                .replaceAll("\\p{Cntrl}+", " ");
    }

    @Override
    public String toString() {
        return (host.contains(":") ? '[' + host + ']' : host) + ':' + port;
    }

    private static int number(@Nullable String digits, int absent) {
        return digits == null ? absent : Integer.parseInt(digits);
    }

    private static String decode(String text) {
        if (text.matches(".*%(?!\\p{XDigit}{2}).*")) {
            throw new IllegalArgumentException("redis.url: write a '%' in the user or the password as %25");
        }
        return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
    }
}
