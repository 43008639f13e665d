package dev.pjs.transport.netty.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.request.Json;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.handler.codec.http.HttpHeaders;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Verifies API keys, and issues tickets for {@code EventSource} and browser WebSockets, which cannot send a header.
 *
 * <p>A ticket is an expiry time signed with the key. So every node that has the key accepts it, removing the key
 * revokes it, and the key never appears in a URL.
 */
public final class ApiKeys {
    static final int NONE = -1;

    /** An alternative to {@code Authorization}, for when the upstream needs that header for itself. */
    static final String HEADER = "PJS-Key";

    private static final String SCHEME = "Bearer ";
    private static final String HMAC = "HmacSHA256";

    private final List<String> keys;
    private final Duration ticketLifetime;
    private final Clock clock;

    public ApiKeys(Settings settings, Clock clock) {
        this.keys = settings.get(Setting.API_KEYS);
        this.ticketLifetime = settings.get(Setting.TICKET_LIFETIME);
        this.clock = clock;
    }

    boolean areRequired() {
        return !keys.isEmpty();
    }

    /** The index of the key in the headers, or {@link #NONE}. */
    int ofHeader(HttpHeaders headers) {
        if (headers.contains(HEADER)) {
            return find(headers.get(HEADER), keys::get);
        }
        String header = headers.get("Authorization", "");
        return header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                ? find(header.substring(SCHEME.length()).strip(), keys::get)
                : NONE;
    }

    public static boolean looksLikeTicket(String text) {
        return text.matches("[0-9]{1,12}\\.[0-9a-f]{64}");
    }

    /** The index of the key that signed the ticket, or {@link #NONE} if the ticket is invalid or has expired. */
    int ofTicket(String ticket) {
        if (!looksLikeTicket(ticket)) {
            return NONE;
        }
        long expiry = Long.parseLong(ticket.substring(0, ticket.indexOf('.')));
        return clock.instant().getEpochSecond() < expiry ? find(ticket, key -> ticket(keys.get(key), expiry)) : NONE;
    }

    /** Issues a ticket for the request's key. A server without keys issues one too, so clients need no special case. */
    public Json issueTicket(HttpHeaders headers) {
        long expiry = clock.instant().plus(ticketLifetime).getEpochSecond();
        String key = areRequired() ? keys.get(ofHeader(headers)) : "no key";
        return Json.object().with("ticket", ticket(key, expiry)).with("expires_at", Instant.ofEpochSecond(expiry));
    }

    /** Compares with every key in constant time, so that timing reveals nothing about the keys. */
    private int find(String given, IntFunction<String> expected) {
        int found = NONE;
        for (int key = 0; key < keys.size(); key++) {
            found = MessageDigest.isEqual(
                            given.getBytes(UTF_8), expected.apply(key).getBytes(UTF_8))
                    ? key
                    : found;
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
