package dev.pjs.infrastructure.record.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;

/**
 * Replaces two things that real writers put in their JSON, and that cannot be stored: {@code NaN} and the infinities
 * become {@code null}, and the escape of half a surrogate pair becomes that of U+FFFD. All other bytes pass unchanged.
 */
public final class RepairingInputStream extends InputStream {
    private static final List<String> NON_FINITE = List.of("NaN", "Infinity", "-Infinity");
    private static final int ESCAPE_LENGTH = 6;

    private final InputStream in;
    private final boolean nanAsNull;
    private final boolean replaceSurrogates;
    private final byte[] bytes = new byte[8 << 10];
    private int position;
    private int limit;
    private boolean inString;

    /** Output that is not yet delivered. */
    private ByteBuffer replacement = ByteBuffer.allocate(0);

    /** How many bytes from the position on have been examined, and pass unchanged. */
    private int examined;

    public RepairingInputStream(InputStream utf8, boolean nanAsNull, boolean replaceSurrogates) {
        this.in = utf8;
        this.nanAsNull = nanAsNull;
        this.replaceSurrogates = replaceSurrogates;
    }

    @Override
    public int read() throws IOException {
        while (examined == 0 && !replacement.hasRemaining()) {
            if (peek(0) < 0) {
                return -1;
            }
            examine();
        }
        if (replacement.hasRemaining()) {
            return replacement.get();
        }
        examined--;
        return bytes[position++] & 0xFF;
    }

    /** Stops when the buffer is used up, so that a live source's records are not held back. */
    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && (count == 0 || position < limit || replacement.hasRemaining())) {
            int next = read();
            if (next < 0) {
                return -1;
            }
            into[offset + count++] = (byte) next;
        }
        return count;
    }

    private void examine() throws IOException {
        int c = peek(0);
        examined = 1;
        if (c == '"') {
            inString = !inString;
        } else if (inString && c == '\\' && peek(1) >= 0) {
            examined = 2;
            char unit = replaceSurrogates ? escapedUnit(0) : 0;
            if (Character.isHighSurrogate(unit) && Character.isLowSurrogate(escapedUnit(ESCAPE_LENGTH))) {
                examined = 2 * ESCAPE_LENGTH;
            } else if (Character.isSurrogate(unit)) {
                replace(ESCAPE_LENGTH, "\\ufffd");
            }
        } else if (!inString && nanAsNull && (c == 'N' || c == 'I' || c == '-')) {
            for (String word : NON_FINITE) {
                if (isNext(word)) {
                    replace(word.length(), "null");
                    return;
                }
            }
        }
    }

    private void replace(int length, String text) {
        position += length;
        examined = 0;
        replacement = ByteBuffer.wrap(text.getBytes(StandardCharsets.US_ASCII));
    }

    private boolean isNext(String word) throws IOException {
        for (int i = 0; i < word.length(); i++) {
            if (peek(i) != word.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** The UTF-16 unit of the Unicode escape that begins so far ahead, or 0 if there is none. */
    private char escapedUnit(int ahead) throws IOException {
        if (peek(ahead) != '\\' || peek(ahead + 1) != 'u') {
            return 0;
        }
        int unit = 0;
        for (int i = 2; i < ESCAPE_LENGTH; i++) {
            int digit = peek(ahead + i);
            if (!HexFormat.isHexDigit(digit)) {
                return 0;
            }
            unit = unit << 4 | HexFormat.fromHexDigit(digit);
        }
        return (char) unit;
    }

    /** The byte so far after the position, or -1 if the input ends before it. */
    private int peek(int ahead) throws IOException {
        while (position + ahead >= limit) {
            System.arraycopy(bytes, position, bytes, 0, limit - position);
            limit -= position;
            position = 0;
            int count = in.read(bytes, limit, bytes.length - limit);
            if (count < 0) {
                return -1;
            }
            limit += count;
        }
        return bytes[position + ahead] & 0xFF;
    }
}
