package dev.pjs.infrastructure.record.binary;

/** The optional dependencies, each with a class that only it has. */
enum Artifact {
    ARROW("org.apache.arrow:arrow-format", "/org/apache/arrow/flatbuf/Message.class"),
    PARQUET("org.apache.parquet:parquet-hadoop", "/org/apache/parquet/hadoop/ParquetFileWriter.class"),
    SNAPPY("org.xerial.snappy:snappy-java", "/org/xerial/snappy/Snappy.class"),
    ZSTD("com.github.luben:zstd-jni", "/com/github/luben/zstd/Zstd.class"),
    PROTOBUF("com.google.protobuf:protobuf-java", "/com/google/protobuf/DynamicMessage.class");

    private final String coordinates;
    private final String probe;

    Artifact(String coordinates, String probe) {
        this.coordinates = coordinates;
        this.probe = probe;
    }

    void require(String feature) {
        if (Artifact.class.getResource(probe) == null) {
            throw new UnsupportedOperationException(
                    feature + " needs a library that is missing: add " + coordinates + " to your dependencies");
        }
    }
}
