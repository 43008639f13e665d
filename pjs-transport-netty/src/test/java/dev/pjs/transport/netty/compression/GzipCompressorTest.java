package dev.pjs.transport.netty.compression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.transport.netty.NoLeaks;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoLeaks.class)
class GzipCompressorTest {
    @Test
    void gzipInBatchesOfAnySizeDecodesAndRefersBack() throws IOException {
        Random random = new Random(7);
        byte[] noise = new byte[20_000];
        random.nextBytes(noise);
        ByteBuf plain = Unpooled.wrappedBuffer(noise, noise, noise, noise, noise, noise, noise, noise);
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        GzipCompressor gzip = new GzipCompressor(false);
        for (boolean last = false; !last; ) {
            last = !plain.isReadable();
            int size = Math.min(plain.readableBytes(), 1 + random.nextInt(1 << random.nextInt(17)));
            ByteBuf coded = gzip.compress(plain.readRetainedSlice(size), last);
            coded.readBytes(wire, coded.readableBytes()).release();
        }

        assertThat(Unpooled.wrappedBuffer(
                        new GZIPInputStream(new ByteArrayInputStream(wire.toByteArray())).readAllBytes()))
                .isEqualTo(plain.readerIndex(0));
        assertThat(wire.size()).isLessThan(noise.length * 5 / 4);
        plain.release();
    }
}
