package dev.pjs.transport.netty.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.request.Json;
import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.handler.codec.http.HttpHeaders;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Verifies API keys, and issues tickets for {@code EventSource} and browser WebSockets, which cannot send a header. The
 * keys can be replaced while the server runs.
 *
 * <p>A ticket is an expiry time signed with the key. So every node that has the key accepts it, removing the key
 * revokes it, and the key never appears in a URL.
 */
public final class ApiKeys {
    /** An alternative to {@code Authorization}, for when the upstream needs that header for itself. */
    static final String HEADER = "PJS-Key";

    private static final Logger LOG = LoggerFactory.getLogger(ApiKeys.class);
    private static final String SCHEME = "Bearer ";
    private static final String HMAC = "HmacSHA256";

    /** The settings that hold keys. A key that is in several counts for the last. */
    private static final List<KeyList> LISTS =
            List.of(new KeyList(Setting.API_KEYS, "key"), new KeyList(Setting.PUBLISH_KEYS, "publisher"));

    /** A setting that holds keys. They are named by the label and their position, as in {@code key#1}. */
    private record KeyList(Setting<List<String>> setting, String label) {}

    /** A key, with the setting that lists it and its name for logs and rate limits. */
    public record Key(Setting<List<String>> list, String name, String secret) {
        @Override
        public String toString() {
            return name;
        }
    }

    private final Duration ticketLifetime;
    private final Clock clock;
    private volatile List<Key> keys;

    public ApiKeys(Settings settings, Clock clock) {
        this.keys = keysOf(settings);
        this.ticketLifetime = settings.get(Setting.TICKET_LIFETIME);
        this.clock = clock;
    }

    /**
     * Replaces the keys. A list cannot become empty or cease to be, so a file that is cut short never opens the server.
     *
     * @throws IllegalArgumentException if one would; the old keys then stay
     */
    public void reload(Settings settings) {
        for (KeyList list : LISTS) {
            if (hasAny(list.setting) == settings.get(list.setting).isEmpty()) {
                throw new IllegalArgumentException(list.setting + ": switching keys on or off needs a restart");
            }
        }
        List<Key> next = keysOf(settings);
        if (!next.equals(keys)) {
            keys = next;
            LOG.info("Reloaded the keys, of which there are now {}", next.size());
        }
    }

    boolean areRequired() {
        return hasAny(Setting.API_KEYS);
    }

    boolean areRequiredToPublish() {
        return hasAny(Setting.PUBLISH_KEYS);
    }

    /** Whether a key that was verified earlier has survived every reload since. */
    boolean isStillValid(Key key) {
        return find(key.secret, Key::secret) != null;
    }

    /** The key in the headers, or null. */
    @Nullable
    Key ofHeader(HttpHeaders headers) {
        if (headers.contains(HEADER)) {
            return find(headers.get(HEADER), Key::secret);
        }
        String header = headers.get("Authorization", "");
        return header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                ? find(header.substring(SCHEME.length()).strip(), Key::secret)
                : null;
    }

    public static boolean looksLikeTicket(String text) {
        return text.matches("[0-9]{1,12}\\.[0-9a-f]{64}");
    }

    /** The key that signed the ticket, or null if the ticket is invalid or has expired. */
    @Nullable
    Key ofTicket(String ticket) {
        if (!looksLikeTicket(ticket)) {
            return null;
        }
        long expiry = Long.parseLong(ticket.substring(0, ticket.indexOf('.')));
        return clock.instant().getEpochSecond() < expiry ? find(ticket, key -> ticket(key.secret, expiry)) : null;
    }

    /** Issues a ticket for the request's key. A server without keys issues one too, so clients need no special case. */
    public Json issueTicket(HttpHeaders headers) {
        Key key = ofHeader(headers);
        if (key == null && areRequired()) {
            throw removed();
        }
        long expiry = clock.instant().plus(ticketLifetime).getEpochSecond();
        return Json.object()
                .with("ticket", ticket(key == null ? "no key" : key.secret, expiry))
                .with("expires_at", Instant.ofEpochSecond(expiry));
    }

    /** The error for a key that a reload removed after it had been verified. */
    static Problem removed() {
        return new Problem(401, "unauthorized", "the key is no longer valid");
    }

    private boolean hasAny(Setting<List<String>> list) {
        for (Key key : keys) {
            if (key.list.equals(list)) {
                return true;
            }
        }
        return false;
    }

    private static List<Key> keysOf(Settings settings) {
        List<Key> keys = new ArrayList<>();
        for (KeyList list : LISTS) {
            List<String> secrets = settings.get(list.setting);
            for (int i = 0; i < secrets.size(); i++) {
                keys.add(new Key(list.setting, list.label + '#' + (i + 1), secrets.get(i)));
            }
        }
        return List.copyOf(keys);
    }

    /** Compares with every key in constant time, so that timing reveals nothing about the keys. */
    private @Nullable Key find(String given, Function<Key, String> expected) {
        byte[] bytes = given.getBytes(UTF_8);
        Key found = null;
        for (Key key : keys) {
            found = MessageDigest.isEqual(bytes, expected.apply(key).getBytes(UTF_8)) ? key : found;
        }
        return found;
    }

    private static String ticket(String key, long expiry) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(new SecretKeySpec(key.getBytes(UTF_8), HMAC));
            return expiry + "." + HexFormat.of().formatHex(mac.doFinal(("pjs ticket " + expiry).getBytes(UTF_8)));
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException("every JVM has " + HMAC, impossible);
        }
    }
}
