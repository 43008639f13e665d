package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.record.Compression;
import dev.pjs.infrastructure.record.CsvFormat;
import dev.pjs.infrastructure.record.JsonFormat;
import dev.pjs.infrastructure.record.PjsFormat;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.binary.ParquetFormat;
import dev.pjs.infrastructure.record.binary.ProtobufFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that choose and configure the output format of {@code pjs convert}. */
final class RecordFlags {
    /** The formats that each flag applies to. With any other format it is rejected, not silently ignored. */
    private static final Map<String, List<String>> FORMATS_BY_FLAG = Map.of(
            "--indent", List.of("json"),
            "--envelope", List.of("json", "pjs"),
            "--envelope-at", List.of("json", "pjs"),
            "--frame-bytes", List.of("pjs"),
            "--delimiter", List.of("csv"),
            "--bom", List.of("csv"),
            "--no-formula-guard", List.of("csv"),
            "--descriptor", List.of("protobuf"),
            "--message", List.of("protobuf"));

    @Option(
            names = "--to",
            paramLabel = "FORMAT",
            description =
                    "json, ndjson, csv, text, pjs, protobuf, arrow, feather or parquet. Default: by the extension of OUT.")
    private @Nullable String name;

    @Option(
            names = "--compression",
            paramLabel = "NAME",
            description = "gzip, zstd or none; for parquet also snappy, its default. Default: by the extension of OUT.")
    private @Nullable String compression;

    @Option(names = "--indent", paramLabel = "N", description = "json: spaces for each level.")
    private int indent;

    @Option(names = "--envelope", paramLabel = "JSON", description = "json, pjs: an object to put the records in.")
    private @Nullable String envelope;

    @Option(names = "--envelope-at", paramLabel = "POINTER", description = "json, pjs: where in it. Default: /items.")
    private @Nullable String envelopeAt;

    @Option(names = "--frame-bytes", paramLabel = "N", description = "pjs: the most bytes of data in a frame.")
    private int frameBytes = Plan.DEFAULT_FRAME_BYTES;

    @Option(names = "--delimiter", paramLabel = "CHAR", description = "csv: such as ';' or tab. Default: a comma.")
    private String delimiter = ",";

    @Option(names = "--bom", description = "csv: begin with the byte order mark that Excel looks for.")
    private boolean byteOrderMark;

    @Option(names = "--no-formula-guard", description = "csv: put no apostrophe before a string such as =1+1.")
    private boolean unguarded;

    @Option(
            names = "--descriptor",
            paramLabel = "FILE",
            description = "protobuf: a descriptor set. Without one, each record is a Struct.")
    private @Nullable Path descriptors;

    @Option(names = "--message", paramLabel = "NAME", description = "protobuf: the type of the records in that set.")
    private @Nullable String message;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** The format for a file, or for standard output if that is null. */
    RecordFormat format(@Nullable Path output) throws IOException {
        try {
            return compressed(configured(chosen(output)), output);
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
        }
    }

    /** Whether the format was named, and not left to the output's extension. */
    boolean isNamed() {
        return name != null;
    }

    private RecordFormat chosen(@Nullable Path output) {
        if (name == null && output == null) {
            throw new IllegalArgumentException("name a format with --to, or a file with -o");
        }
        RecordFormat format = name != null
                ? RecordFormats.named(name)
                : RecordFormats.beforeCompression(Objects.requireNonNull(output));
        FORMATS_BY_FLAG.forEach((flag, formats) -> {
            if (command.commandLine().getParseResult().hasMatchedOption(flag) && !formats.contains(format.name())) {
                throw new IllegalArgumentException(
                        flag + " is for " + String.join(" and ", formats) + ", not " + format.name());
            }
        });
        return format;
    }

    private RecordFormat configured(RecordFormat format) throws IOException {
        String into = envelopeAt != null ? envelopeAt : envelope != null ? "/items" : "";
        String around = envelope != null ? envelope : into.isEmpty() ? "[]" : "{}";
        if (format instanceof JsonFormat json) {
            return json.withIndent(indent).withEnvelope(around, into);
        } else if (format instanceof PjsFormat pjs) {
            return pjs.withFrameBytes(frameBytes).withEnvelope(around, into);
        } else if (format instanceof CsvFormat csv) {
            return csv.withDelimiter(delimiter).withByteOrderMark(byteOrderMark).withFormulaGuard(!unguarded);
        } else if (descriptors != null && message != null) {
            return ProtobufFormat.of(Files.readAllBytes(descriptors), message);
        } else if (descriptors != null || message != null) {
            throw new IllegalArgumentException("--descriptor and --message go together");
        }
        return format;
    }

    private RecordFormat compressed(RecordFormat format, @Nullable Path output) {
        if (compression == null) {
            return Optional.ofNullable(output)
                    .flatMap(Compression::forFile)
                    .map(way -> way.of(format))
                    .orElse(format);
        } else if (format instanceof ParquetFormat parquet) {
            return parquet.withCodec(ParquetFormat.Codec.named(compression));
        } else if (compression.equals("none")) {
            return format;
        }
        return Arrays.stream(Compression.values())
                .filter(way -> way.toString().equals(compression))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "compression: '" + compression + "' (expected gzip, zstd or none)"))
                .of(format);
    }
}
