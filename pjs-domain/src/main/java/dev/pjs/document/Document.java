package dev.pjs.document;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A valid JSON text, held as minified UTF-8 with a small index and no tree. Immutable, and safe to share.
 *
 * <p>Only white space is dropped, and U+0085, U+2028 and U+2029 become escapes. Numbers, other escapes and the order
 * of members stay as the source has them.
 */
public final class Document {
    private static final int VERSION_BYTES = 16;

    final Index index;
    private final int depth;

    /** Worked out when first asked for; 0 until then. */
    private volatile long checksum;

    /** Worked out when first asked for. */
    private volatile @Nullable String version;

    Document(Index index, int depth) {
        this.index = index;
        this.depth = depth;
    }

    /** As {@link #of(byte[], Limits)}, within {@link Limits#DEFAULT}. */
    public static Document of(byte[] json) {
        return of(json, Limits.DEFAULT);
    }

    /**
     * Validates and indexes a JSON text in UTF-8, UTF-16 or UTF-32, with or without a byte order mark. The array is not
     * kept.
     *
     * @throws InvalidJsonException if it is not JSON
     * @throws LimitExceededException if it is too large or too deep
     */
    public static Document of(byte[] json, Limits limits) {
        limits.checkSize(json.length);
        byte[] utf8 = TextEncoding.toUtf8(json);
        return Scanners.current().index(utf8, TextEncoding.byteOrderMark(utf8), limits.maxDepth());
    }

    /** As {@link #of(byte[])}, from a string. */
    public static Document of(String json) {
        return of(TextEncoding.encode(json));
    }

    /** As {@link #of(byte[], Limits)}, reading no further than one byte past the limit. Leaves the stream open. */
    public static Document read(InputStream json, Limits limits) throws IOException {
        return of(json.readNBytes(limits.maxDocumentBytes() + 1), limits);
    }

    /**
     * The scanner that indexes documents just now: {@code swar}, or {@code vector} once that has proved faster. It can
     * only do so on JDK 21 or later, started with {@code --add-modules jdk.incubator.vector}.
     */
    public static String scanner() {
        return Scanners.current().name();
    }

    /** The outermost value. */
    public Node root() {
        return new Node(index);
    }

    /** The length of the minified text in bytes. */
    public int size() {
        return index.length;
    }

    /** How many containers enclose its deepest place: 0 for {@code 7}, 1 for {@code []}. */
    public int depth() {
        return depth;
    }

    /** About how many bytes of heap this document holds on to. */
    public long footprint() {
        return index.footprint();
    }

    /** A 64-bit checksum of the minified text. It tells versions of a document apart, but does not resist forgery. */
    public long checksum() {
        if (checksum == 0) {
            // Two CRCs with different polynomials, both of which the JVM computes in hardware.
            CRC32C high = new CRC32C();
            CRC32 low = new CRC32();
            high.update(index.bytes, 0, index.length);
            low.update(index.bytes, 0, index.length);
            checksum = high.getValue() << 32 | low.getValue();
        }
        return checksum;
    }

    /**
     * The name of this content in updates (U1): the first 128 bits of the SHA-256 of the minified text, as 22 characters
     * of base64url. It is computed once.
     */
    public String version() {
        String known = version;
        if (known == null) {
            MessageDigest digest = sha256();
            digest.update(index.bytes, 0, index.length);
            byte[] hash = Arrays.copyOf(digest.digest(), VERSION_BYTES);
            known = Base64.getUrlEncoder().withoutPadding().encodeToString(hash);
            version = known;
        }
        return known;
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        }
    }

    /**
     * This document with each name once in every object, at its first position and with its last value. Unlike all else
     * here, this visits every value.
     */
    public Document withoutDuplicateNames() {
        // The size has been checked already, and escapes may have grown it since.
        return Scanners.current().index(DuplicateNames.remove(root()), 0, depth);
    }

    /** Copies {@code length} bytes of the minified text, starting at offset {@code from}. */
    public void copyTo(int from, byte[] destination, int offset, int length) {
        Objects.checkFromIndexSize(from, length, index.length);
        System.arraycopy(index.bytes, from, destination, offset, length);
    }

    /** The minified text, read-only and not copied. */
    public ByteBuffer bytes() {
        return ByteBuffer.wrap(index.bytes, 0, index.length).slice().asReadOnlyBuffer();
    }

    /** Writes the minified text. Neither flushes nor closes the stream. */
    public void writeTo(OutputStream out) throws IOException {
        // Through a copy, since a stream may change the array that it is handed.
        byte[] piece = new byte[Math.min(size(), 64 << 10)];
        for (int from = 0; from < size(); from += piece.length) {
            int length = Math.min(piece.length, size() - from);
            copyTo(from, piece, 0, length);
            out.write(piece, 0, length);
        }
    }

    /** The minified text. */
    @Override
    public String toString() {
        return new String(index.bytes, 0, index.length, StandardCharsets.UTF_8);
    }
}
