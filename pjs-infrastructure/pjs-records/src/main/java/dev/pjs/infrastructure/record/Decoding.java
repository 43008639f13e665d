package dev.pjs.infrastructure.record;

import dev.pjs.document.TextEncoding;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Turns JSON text, however it was saved, into UTF-8 without a byte order mark. Goes by the first bytes, not by a name. */
final class Decoding {
    private static final int HEAD = 4;
    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private Decoding() {}

    /** The text without its compression, if it has any. */
    static InputStream decompressed(InputStream saved) throws IOException {
        PushbackInputStream in = new PushbackInputStream(saved, HEAD);
        byte[] head = peek(in);
        for (Compression compression : Compression.values()) {
            if (startsWith(head, compression.magic())) {
                return compression.decompress(in);
            }
        }
        return in;
    }

    static InputStream utf8(InputStream text) throws IOException {
        PushbackInputStream in = new PushbackInputStream(text, HEAD);
        byte[] head = peek(in);
        Charset charset = TextEncoding.of(head);
        if (!charset.equals(StandardCharsets.UTF_8)) {
            return utf8(new Transcoder(in, charset));
        }
        if (startsWith(head, BYTE_ORDER_MARK)) {
            in.skipNBytes(BYTE_ORDER_MARK.length);
        }
        return in;
    }

    /** Waits for no more bytes than it needs, since a live source's first record may be as short as {@code 1\n}. */
    private static byte[] peek(PushbackInputStream in) throws IOException {
        byte[] head = new byte[HEAD];
        int length = in.readNBytes(head, 0, 2);
        if (length == 2 && (head[0] <= 0 || head[1] <= 0)) {
            length += in.readNBytes(head, 2, HEAD - 2);
        }
        in.unread(head, 0, length);
        return Arrays.copyOf(head, length);
    }

    private static boolean startsWith(byte[] head, byte[] mark) {
        return head.length >= mark.length && Arrays.equals(head, 0, mark.length, mark, 0, mark.length);
    }

    private static final class Transcoder extends InputStream {
        private final Reader reader;
        private final Charset charset;
        private final char[] chars = new char[8192];
        private ByteBuffer pending = ByteBuffer.allocate(0);

        Transcoder(InputStream in, Charset charset) {
            this.reader = new InputStreamReader(in, charset.newDecoder());
            this.charset = charset;
        }

        @Override
        public int read() throws IOException {
            return hasMore() ? pending.get() & 0xFF : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            if (!hasMore()) {
                return -1;
            }
            int count = Math.min(length, pending.remaining());
            pending.get(into, offset, count);
            return count;
        }

        private boolean hasMore() throws IOException {
            try {
                // A decoder never parts a surrogate pair, so each piece can be encoded by itself.
                for (int count; !pending.hasRemaining() && (count = reader.read(chars)) >= 0; ) {
                    pending = StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(chars, 0, count));
                }
                return pending.hasRemaining();
            } catch (CharacterCodingException bad) {
                throw new CharConversionException(
                        "expected " + charset + ", as the first bytes suggest, found bytes that are not");
            }
        }
    }
}
