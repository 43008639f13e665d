package dev.pjs.infrastructure.record.binary;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordWriter;
import dev.pjs.application.record.WriterOptions;
import dev.pjs.infrastructure.record.io.OptionalArtifact;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Locale;
import java.util.Objects;

/** A Parquet file, written to any stream. It needs {@code org.apache.parquet:parquet-hadoop}, but not Hadoop. Immutable. */
public final class ParquetFormat implements RecordFormat {

    /** How pages are compressed. */
    public enum Codec {
        SNAPPY,
        GZIP,
        ZSTD,
        NONE;

        /** The codec of a name, in any case. */
        public static Codec named(String name) {
            for (Codec codec : values()) {
                if (codec.name().equalsIgnoreCase(name)) {
                    return codec;
                }
            }
            throw new IllegalArgumentException("codec: '" + name + "' (expected snappy, gzip, zstd or none)");
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Codec codec;
    private final int rowGroupBytes;

    private ParquetFormat(Codec codec, int rowGroupBytes) {
        this.codec = codec;
        this.rowGroupBytes = rowGroupBytes;
    }

    /** The format with Snappy, and row groups of 16 MiB. */
    public static ParquetFormat of() {
        return new ParquetFormat(Codec.SNAPPY, 16 << 20);
    }

    /** This format with another codec. */
    public ParquetFormat withCodec(Codec value) {
        return new ParquetFormat(Objects.requireNonNull(value, "codec"), rowGroupBytes);
    }

    /**
     * This format with another size, from 1 byte to 1 GiB, counted before encoding and compression. A row group ends with the
     * row that fills it.
     */
    public ParquetFormat withRowGroupBytes(int bytes) {
        return new ParquetFormat(codec, ArrowFormat.checkSize("row_group_bytes", bytes));
    }

    @Override
    public String name() {
        return "parquet";
    }

    @Override
    public String mediaType() {
        return "application/vnd.apache.parquet";
    }

    @Override
    public boolean needsSchema() {
        return true;
    }

    @Override
    public boolean isText() {
        return false;
    }

    @Override
    public RecordWriter open(OutputStream out, WriterOptions options) throws IOException {
        OptionalArtifact.PARQUET.require("the parquet format");
        return new ParquetWriter(out, options.schema(), codec, () -> options.batchBytes(rowGroupBytes));
    }
}
