package dev.pjs.document;

import dev.pjs.internal.Internal;
import dev.pjs.internal.TextPosition;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/** Recognises the Unicode encodings that editors and shells save JSON in. */
@Internal
public final class TextEncoding {
    private TextEncoding() {}

    /**
     * The encoding of a JSON text, from its first four bytes (or all, if it has fewer): by its byte order mark, or else
     * by the zeros around its first character, which is always ASCII.
     */
    public static Charset of(byte[] head) {
        if (head.length < 2 || (head[0] > 0 && head[1] != 0)) {
            return StandardCharsets.UTF_8;
        }
        boolean littleEndian = (head[0] == (byte) 0xFF && head[1] == (byte) 0xFE) || (head[0] > 0 && head[1] == 0);
        if (littleEndian) {
            boolean wide = head.length >= 4 && head[2] == 0 && head[3] == 0;
            return wide ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
        }
        if (head[0] == 0) {
            return head[1] == 0 ? Charset.forName("UTF-32BE") : StandardCharsets.UTF_16BE;
        }
        return head[0] == (byte) 0xFE && head[1] == (byte) 0xFF ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    /** The text in UTF-8: the same array, if that is what it holds. */
    static byte[] toUtf8(byte[] text) {
        Charset charset = of(text);
        if (charset.equals(StandardCharsets.UTF_8)) {
            return text;
        }
        CharBuffer chars = CharBuffer.allocate(text.length / 2 + 1);
        CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(text), chars, true);
        byte[] utf8 = encode(chars.flip());
        if (result.isError()) {
            throw malformed(utf8, "expected " + charset + ", as the first bytes suggest, found bytes that are not");
        }
        return utf8;
    }

    /** Encodes strictly, because {@link String#getBytes} would turn half a surrogate pair into a question mark. */
    static byte[] encode(CharSequence text) {
        String string = text.toString();
        for (int i = 0; i < string.length(); i++) {
            if (Character.isSurrogate(string.charAt(i))) {
                if (Character.isBmpCodePoint(string.codePointAt(i))) {
                    throw malformed(
                            string.substring(0, i).getBytes(StandardCharsets.UTF_8),
                            "expected a character, found half of a surrogate pair");
                }
                i++;
            }
        }
        return string.getBytes(StandardCharsets.UTF_8);
    }

    /** The length of the UTF-8 byte order mark, if the text has one. */
    static int byteOrderMark(byte[] utf8) {
        return utf8.length >= 3 && utf8[0] == (byte) 0xEF && utf8[1] == (byte) 0xBB && utf8[2] == (byte) 0xBF ? 3 : 0;
    }

    private static InvalidJsonException malformed(byte[] goodPart, String problem) {
        return new InvalidJsonException(
                TextPosition.START.after(goodPart, byteOrderMark(goodPart), goodPart.length), problem);
    }
}
