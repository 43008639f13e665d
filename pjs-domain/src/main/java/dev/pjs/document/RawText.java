package dev.pjs.document;

import dev.pjs.internal.Internal;
import dev.pjs.internal.Swar;
import java.util.Arrays;

/** Reads, compares and hashes a document's minified bytes by offset, for code that cannot afford a node for each value. */
@Internal
public final class RawText {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
    private static final long HIGH_BITS = 0x8080808080808080L;

    private final Index index;
    private final byte[] bytes;

    public RawText(Document document) {
        this.index = document.index;
        this.bytes = index.bytes;
    }

    public byte at(int offset) {
        return bytes[offset];
    }

    /** The offset just past the value that starts here. */
    public int valueEnd(int start) {
        return index.end(start);
    }

    /** The offset just past the name or the string that starts here. */
    public int nameEnd(int start) {
        return index.nameEnd(start);
    }

    /** Whether the value that starts here is an object or an array. */
    public boolean isContainer(int start) {
        return (bytes[start] | 0x20) == '{'; // '[' differs from '{' in one bit
    }

    /** Whether the byte at an offset closes an object or an array. */
    public boolean isCloser(int offset) {
        return (bytes[offset] | 0x20) == '}';
    }

    /** The first opening brace from an offset on, which may be inside a string, or the end of the text. */
    public int nextBrace(int from) {
        return Swar.find(bytes, from, index.length, '{');
    }

    /** Whether a range has an opening bracket or brace, which may be inside a string. */
    public boolean hasBracket(int from, int to) {
        return Swar.find(bytes, from, to, '{', '[') < to;
    }

    /** The name of the member whose entry and value start at these offsets. */
    public String name(int entryStart, int start) {
        return index.name(entryStart, start);
    }

    /** Whether that member has this name. Quicker than comparing {@link #name}. */
    public boolean hasName(int entryStart, int start, String name) {
        return index.hasName(entryStart, start, name);
    }

    /** The member or element of a container whose position and offset are known. */
    public static Node child(Node container, int position, int entryStart) {
        return new Node(container, position, entryStart);
    }

    /** The first byte of a member's name as it is written, or the closing quote if it is empty. */
    public static byte nameStart(Node member) {
        return member.source().bytes[member.entryStart() + 1];
    }

    /** Copies a range of the document that a node is in. */
    public static void copy(Node node, int from, int to, byte[] destination, int offset) {
        System.arraycopy(node.source().bytes, from, destination, offset, to - from);
    }

    public boolean equal(int from, int to, RawText other, int otherFrom, int otherTo) {
        return Arrays.equals(bytes, from, to, other.bytes, otherFrom, otherTo);
    }

    /** How many bytes, up to {@code most}, are the same from two offsets on. */
    public int commonPrefix(int from, RawText other, int otherFrom, int most) {
        int found = Arrays.mismatch(bytes, from, from + most, other.bytes, otherFrom, otherFrom + most);
        return found < 0 ? most : found;
    }

    /** How many bytes, up to {@code most}, are the same before two offsets. */
    public int commonSuffix(int end, RawText other, int otherEnd, int most) {
        int same = 0;
        for (int block = 4096; block > 0; block >>= 4) {
            while (same + block <= most
                    && equal(end - same - block, end - same, other, otherEnd - same - block, otherEnd - same)) {
                same += block;
            }
        }
        return same;
    }

    /** A hash of a range that is not empty. It is the same on every JVM. */
    public long hash(int from, int to) {
        long hash = (to - from) * MULTIPLIER;
        int at = from;
        for (; to - at > Long.BYTES; at += Long.BYTES) {
            hash = Long.rotateLeft((hash ^ Swar.word(bytes, at)) * MULTIPLIER, 29);
        }
        hash = (hash ^ (Swar.word(bytes, at) & (-1L >>> (Long.SIZE - Byte.SIZE * (to - at))))) * MULTIPLIER;
        return hash ^ (hash >>> 32);
    }

    /** How many bytes of a string, in whole words within a range, are ASCII and no escape, and so one code point each. */
    public int plainWords(int from, int to) {
        int at = from;
        for (; to - at >= Long.BYTES; at += Long.BYTES) {
            long word = Swar.word(bytes, at);
            if (((word & HIGH_BITS) | Swar.quotesAndBackslashes(word)) != 0) {
                break;
            }
        }
        return at - from;
    }

    /** As {@link #codePointLength(byte[], int)}, in this text. */
    public int codePointLength(int offset) {
        return codePointLength(bytes, offset);
    }

    /** In how many bytes a valid JSON string spells the code point at an offset. A pair of surrogate escapes is one. */
    public static int codePointLength(byte[] json, int offset) {
        byte first = json[offset];
        if (first != '\\') {
            return first >= 0 ? 1 : Integer.numberOfLeadingZeros(~first << 24);
        } else if (json[offset + 1] != 'u') {
            return 2;
        }
        return isHighSurrogate(json, offset) && isLowSurrogate(json, offset + 6) ? 12 : 6;
    }

    /** As {@link #isLowSurrogate(byte[], int)}, in this text. */
    public boolean isLowSurrogate(int offset) {
        return isLowSurrogate(bytes, offset);
    }

    /** Whether the code point or the closing quote at an offset begins with the escape of a low surrogate. */
    public static boolean isLowSurrogate(byte[] json, int offset) {
        return surrogateDigit(json, offset) >= 0xC;
    }

    /** Whether the code point at an offset begins with the escape of a high surrogate. */
    public static boolean isHighSurrogate(byte[] json, int offset) {
        return surrogateDigit(json, offset) >> 2 == 2;
    }

    /** The second hex digit of an escape whose first is D, or else -1. */
    private static int surrogateDigit(byte[] json, int offset) {
        return json[offset] == '\\' && json[offset + 1] == 'u' && (json[offset + 2] | 0x20) == 'd'
                ? JsonStrings.hexDigit(json[offset + 3])
                : -1;
    }
}
