package dev.pjs.session;

import java.security.SecureRandom;
import java.util.HexFormat;

/** Ids of 128 random bits. Knowing one is what gives access, so they must not be guessable. */
final class RandomIds {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final int BYTES = 16;

    private RandomIds() {}

    static String next(String prefix) {
        byte[] bits = new byte[BYTES];
        RANDOM.nextBytes(bits);
        return prefix + HexFormat.of().formatHex(bits);
    }

    static void check(String id, String prefix) {
        if (id.length() != prefix.length() + 2 * BYTES
                || !id.startsWith(prefix)
                || !id.chars().skip(prefix.length()).allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("expected an id of " + prefix + " and 32 hexadecimal digits");
        }
    }
}
