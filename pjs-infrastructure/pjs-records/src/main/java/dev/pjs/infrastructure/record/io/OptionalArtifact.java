package dev.pjs.infrastructure.record.io;

import dev.pjs.internal.OptionalLibrary;
import java.lang.invoke.MethodHandles;

/** The optional dependencies, each with one class from every jar of it that this module refers to. */
public enum OptionalArtifact {
    ARROW(
            "org.apache.arrow:arrow-format",
            "org.apache.arrow.flatbuf.Message",
            "com.google.flatbuffers.FlatBufferBuilder"),
    PARQUET(
            "org.apache.parquet:parquet-hadoop",
            "org.apache.parquet.hadoop.ParquetFileWriter",
            "org.apache.parquet.column.ColumnWriter",
            "org.apache.parquet.bytes.BytesInput"),
    SNAPPY("org.xerial.snappy:snappy-java", "org.xerial.snappy.Snappy"),
    ZSTD("com.github.luben:zstd-jni", "com.github.luben.zstd.Zstd"),
    PROTOBUF("com.google.protobuf:protobuf-java", "com.google.protobuf.DynamicMessage");

    private final String coordinates;

    @SuppressWarnings("ImmutableEnumChecker") // never modified
    private final String[] classNames;

    OptionalArtifact(String coordinates, String... classNames) {
        this.coordinates = coordinates;
        this.classNames = classNames;
    }

    /**
     * Makes the library usable from this module. Call it before loading any class that refers to the library.
     *
     * @param feature what needs the library, for the error message
     * @throws UnsupportedOperationException if the library is missing
     */
    public void require(String feature) {
        if (!OptionalLibrary.link(MethodHandles.lookup(), classNames)) {
            throw new UnsupportedOperationException(
                    feature + " needs a library that is missing: add " + coordinates + " to your dependencies");
        }
    }
}
