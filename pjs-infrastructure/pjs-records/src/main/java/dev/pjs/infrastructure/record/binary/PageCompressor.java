package dev.pjs.infrastructure.record.binary;

import com.github.luben.zstd.Zstd;
import dev.pjs.infrastructure.record.binary.ParquetFormat.Codec;
import dev.pjs.infrastructure.record.io.OptionalArtifact;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/** Compresses Parquet pages. The library's own codecs cannot be used, because they need Hadoop. */
final class PageCompressor implements BytesInputCompressor {
    private final Codec codec;

    PageCompressor(Codec codec) {
        if (codec == Codec.SNAPPY || codec == Codec.ZSTD) {
            (codec == Codec.SNAPPY ? OptionalArtifact.SNAPPY : OptionalArtifact.ZSTD).require("the codec " + codec);
        }
        this.codec = codec;
    }

    @Override
    public BytesInput compress(BytesInput page) throws IOException {
        return switch (codec) {
            case SNAPPY -> BytesInput.from(Snappy.compress(bytes(page)));
            case ZSTD -> BytesInput.from(Zstd.compress(bytes(page)));
            case GZIP -> gzip(page);
            case NONE -> page;
        };
    }

    private static byte[] bytes(BytesInput page) throws IOException {
        ByteArrayOutputStream whole = new ByteArrayOutputStream(Math.toIntExact(page.size()));
        page.writeAllTo(whole);
        return whole.toByteArray();
    }

    private static BytesInput gzip(BytesInput page) throws IOException {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(compressed, 8 << 10)) {
            gzip.write(bytes(page));
        }
        return BytesInput.from(compressed);
    }

    @Override
    public CompressionCodecName getCodecName() {
        return codec == Codec.NONE ? CompressionCodecName.UNCOMPRESSED : CompressionCodecName.valueOf(codec.name());
    }

    @Override
    public void release() {}
}
