/**
 * Record sets in flat memory. Start at {@link dev.pjs.infrastructure.record.Records}.
 *
 * <p>The optional libraries (Arrow, Parquet, Protobuf, zstd) are not named here, because Parquet's jars share packages
 * and so cannot be modules. They are found at run time, on the class path or among the resolved modules.
 */
module dev.pjs.records {
    requires transitive com.fasterxml.jackson.databind;
    requires transitive dev.pjs.application;
    requires transitive java.sql;
    requires com.fasterxml.jackson.datatype.jdk8;
    requires com.fasterxml.jackson.datatype.jsr310;
    requires static org.jspecify;

    exports dev.pjs.infrastructure.record;
    exports dev.pjs.infrastructure.record.binary;

    uses dev.pjs.application.record.RecordFormat;
}
