package dev.pjs.transport.netty.cache;

import dev.pjs.application.transport.Framing;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.transport.netty.cache.CachedBody.Position;
import dev.pjs.transport.netty.cache.CachedBody.Segment;
import dev.pjs.transport.netty.compression.ContentCoding;
import dev.pjs.transport.netty.compression.GzipCompressor;
import dev.pjs.transport.netty.compression.GzipSplice;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The few frames that are written for a client who resumes, after which it shares the cached body of the whole stream.
 * Uncompressed, that is one frame, since the first is framed differently. With gzip it is enough frames to {@linkplain
 * GzipSplice splice} them to a segment. zstd and Brotli refer back too far for this.
 */
final class ResumedBeginning {
    /** The most bytes by which the framing of a first frame differs from that of a later one. */
    private static final int MAX_FRAMING_DIFFERENCE = 64;

    /** The beginning as it is sent, and in gzip the splice that gives the rest its trailer. */
    record Written(Segment segment, @Nullable GzipSplice splice) {}

    /** Where the client goes on in the cached body. */
    final Position join;

    private final Plan plan;
    private final Framing framing;
    private final CachedBody body;
    private final boolean gzip;

    private ResumedBeginning(Position join, Plan plan, Framing framing, CachedBody body, boolean gzip) {
        this.join = join;
        this.plan = plan;
        this.framing = framing;
        this.body = body;
        this.gzip = gzip;
    }

    static boolean supports(ContentCoding coding) {
        return coding == ContentCoding.GZIP || coding == ContentCoding.IDENTITY;
    }

    /** Null if the body is still being written, or too little of it is left to share. */
    static @Nullable ResumedBeginning of(Plan resumed, Framing framing, CachedBody body, ContentCoding coding) {
        boolean gzip = coding == ContentCoding.GZIP;
        Position join = gzip
                ? body.segmentAfter(resumed.firstSeq(), GzipSplice.OVERLAP_BYTES + MAX_FRAMING_DIFFERENCE)
                : body.frameAfter(resumed.firstSeq());
        return join == null ? null : new ResumedBeginning(join, resumed, framing, body, gzip);
    }

    /** The result is on the heap, so it needs no release. */
    Written write() {
        ByteBuf plain = Unpooled.wrappedBuffer(frames());
        int frames = join.frame() - plan.firstSeq();
        int plainBytes = plain.readableBytes();
        if (!gzip) {
            return new Written(new Segment(plain, frames, plainBytes, false), null);
        }
        GzipSplice splice = new GzipSplice(
                plain, body.checksumBefore(join.segment()), join.plainOffset(), body.plainBytes() - join.plainOffset());
        ByteBuf coded = new GzipCompressor(true).compress(plain, false);
        try {
            ByteBuf kept = Unpooled.wrappedBuffer(ByteBufUtil.getBytes(coded));
            return new Written(new Segment(kept, frames, plainBytes, false), splice);
        } finally {
            coded.release();
        }
    }

    private byte[] frames() {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Iterator<Frame> frames = plan.iterator();
        for (int seq = plan.firstSeq(); seq < join.frame(); seq++) {
            out.writeBytes(framing.enclose(frames.next(), plan));
        }
        return out.toByteArray();
    }
}
