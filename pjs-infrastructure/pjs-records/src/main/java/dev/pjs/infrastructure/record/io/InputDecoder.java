package dev.pjs.infrastructure.record.io;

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
import java.util.HexFormat;
import java.util.Map;

/**
 * Converts stored JSON to plain UTF-8 without a byte order mark. Compression and encoding are detected from the first
 * bytes, not from the file name.
 */
public final class InputDecoder {
    private static final int PREFIX_BYTES = 4;
    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    /** Formats that are not read, by their first bytes. */
    private static final Map<String, String> OTHER_FORMATS = Map.of(
            "fd377a58", "compressed with xz, and only gzip and zstd are read: pipe it through xz -dc",
            "425a68", "compressed with bzip2, and only gzip and zstd are read: pipe it through bzip2 -dc",
            "04224d18", "compressed with lz4, and only gzip and zstd are read: pipe it through lz4 -dc",
            "504b0304", "a zip archive or a spreadsheet: pipe the JSON in it through unzip -p",
            "377abcaf", "a 7z archive: extract the JSON first",
            "50415231", "Parquet, and only JSON is read",
            "4152524f", "Arrow, and only JSON is read");

    private InputDecoder() {}

    /** Decompresses the stream if it starts with the magic bytes of gzip or zstd. */
    public static InputStream decompressed(InputStream raw) throws IOException {
        PushbackInputStream in = new PushbackInputStream(raw, PREFIX_BYTES);
        byte[] head = peek(in);
        for (StreamCodec codec : StreamCodec.values()) {
            if (startsWith(head, codec.magic())) {
                return codec.decompress(in);
            }
        }
        String magic = HexFormat.of().formatHex(head);
        for (Map.Entry<String, String> other : OTHER_FORMATS.entrySet()) {
            if (magic.startsWith(other.getKey())) {
                throw new CharConversionException("the input is " + other.getValue());
            }
        }
        return in;
    }

    public static InputStream utf8(InputStream text) throws IOException {
        PushbackInputStream in = new PushbackInputStream(text, PREFIX_BYTES);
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

    /**
     * Returns the first bytes without consuming them. Reads four only if the first two could be a magic number or a
     * wide encoding, because a live source may send just {@code 1\n} and then pause.
     */
    private static byte[] peek(PushbackInputStream in) throws IOException {
        byte[] head = new byte[PREFIX_BYTES];
        int length = in.readNBytes(head, 0, 2);
        if (length == 2
                && (head[0] <= 0
                        || head[1] <= 0
                        || head[0] == 0x04
                        || Character.isUpperCase(head[0])
                        || head[1] == 'z')) {
            length += in.readNBytes(head, 2, PREFIX_BYTES - 2);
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
                // A decoder never splits a surrogate pair, so each chunk can be encoded on its own.
                for (int count; !pending.hasRemaining() && (count = reader.read(chars)) >= 0; ) {
                    pending = StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(chars, 0, count));
                }
                return pending.hasRemaining();
            } catch (CharacterCodingException malformed) {
                throw new CharConversionException(
                        "expected " + charset + ", as the first bytes suggest, found bytes that are not");
            }
        }
    }
}
