package dev.pjs.transport.netty.compression;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.util.zip.CRC32;

/**
 * Gives a gzip stream another beginning. Deflate refers back at most 32 KiB, so the blocks that follow a flush decode
 * after any beginning that ends in the same 32 KiB. Only the trailer, which has the checksum and the length, differs.
 */
public final class GzipSplice {
    /** How many bytes at its end the new beginning must share with the old one. */
    public static final int OVERLAP_BYTES = GzipCompressor.WINDOW;

    private static final int TRAILER_BYTES = 8;

    /** The polynomial of CRC-32, with x^0 in the highest bit. */
    private static final int POLYNOMIAL = 0xedb88320;

    private final int checksumChange;
    private final int lengthChange;

    /**
     * A splice that replaces the old beginning with this one.
     *
     * @param oldChecksum the CRC-32 of the old beginning
     * @param restBytes how many uncompressed bytes follow either beginning
     */
    public GzipSplice(ByteBuf beginning, int oldChecksum, long oldBytes, long restBytes) {
        CRC32 checksum = new CRC32();
        checksum.update(beginning.nioBuffer());
        // A CRC is linear, and each byte that follows multiplies the difference between two of them by x^8.
        int change = (int) checksum.getValue() ^ oldChecksum;
        int factor = 1 << (31 - 8);
        for (long rest = restBytes; rest > 0; rest >>= 1) {
            change = (rest & 1) == 0 ? change : multiply(change, factor);
            factor = multiply(factor, factor);
        }
        checksumChange = change;
        lengthChange = (int) (beginning.readableBytes() - oldBytes);
    }

    /** A copy on the heap of the last part of the old stream, with the trailer of the new one. */
    public ByteBuf ending(ByteBuf oldEnding) {
        ByteBuf copy = Unpooled.wrappedBuffer(ByteBufUtil.getBytes(oldEnding));
        int trailer = copy.readableBytes() - TRAILER_BYTES;
        return copy.setIntLE(trailer, copy.getIntLE(trailer) ^ checksumChange)
                .setIntLE(trailer + 4, copy.getIntLE(trailer + 4) + lengthChange);
    }

    /** The product of two polynomials, modulo that of CRC-32. */
    private static int multiply(int left, int right) {
        int product = 0;
        int shifted = right;
        for (int terms = left; terms != 0; terms <<= 1) {
            product ^= terms < 0 ? shifted : 0;
            shifted = (shifted >>> 1) ^ ((shifted & 1) == 0 ? 0 : POLYNOMIAL);
        }
        return product;
    }
}
