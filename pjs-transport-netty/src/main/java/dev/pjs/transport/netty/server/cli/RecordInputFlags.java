package dev.pjs.transport.netty.server.cli;

import dev.pjs.infrastructure.record.Records;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how {@code pjs convert} finds and reads the records of its input. */
final class RecordInputFlags {
    @Option(
            names = "--at",
            paramLabel = "POINTER",
            description = "Where the records are in each document: an array, such as /items, or an object.")
    private @Nullable String at;

    @Option(names = "--lines", description = "Each value of the input is a record, even though the first is an array.")
    private boolean lines;

    @Option(names = "--by-column", description = "The input is an object whose members are columns, as pandas writes.")
    private boolean byColumn;

    @Option(
            names = "--key-column",
            paramLabel = "NAME",
            description = "The column for the names of records that are members of an object. Default: key.")
    private @Nullable String keyColumn;

    @Option(names = "--nan-as-null", description = "Read NaN and Infinity, which JSON lacks, as null.")
    private boolean nanAsNull;

    @Option(names = "--replace-surrogates", description = "Read half of a surrogate pair as U+FFFD.")
    private boolean replaceSurrogates;

    /** Applies the flags. Throws {@link IllegalArgumentException} if they are wrong. */
    void configure(Records records) {
        if (byColumn && at != null) {
            throw new IllegalArgumentException("--by-column reads a whole document, so it does not go with --at");
        } else if (byColumn) {
            records.byColumn();
        } else if (at != null) {
            records.at(at);
        } else if (lines) {
            records.lines();
        }
        if (keyColumn != null) {
            if (at == null && !byColumn) {
                throw new IllegalArgumentException("--key-column goes with --at or --by-column");
            }
            records.keyColumn(keyColumn);
        }
        if (nanAsNull) {
            records.nanAsNull();
        }
        if (replaceSurrogates) {
            records.replaceSurrogates();
        }
    }
}
