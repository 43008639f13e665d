package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.record.RecordCounts;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.record.Records;
import dev.pjs.infrastructure.record.binary.ArrowFormat;
import dev.pjs.infrastructure.record.binary.ParquetFormat;
import dev.pjs.infrastructure.schema.JsonSchema;
import dev.pjs.transport.netty.server.logging.Logging;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code pjs convert}: streams a record set from JSON into another format. */
@Command(
        name = "convert",
        description = "Streams the records of a JSON array or of JSON Lines into another format, in flat memory.",
        footer = {"", "Example: pjs convert shop.json.gz --at /orders -o orders.parquet"})
final class ConvertCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "FILE",
            description = "The input, which may be compressed. Standard input if it is missing or -.")
    private String file = "-";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT",
            description = "The file to write, which appears only when whole. Default: standard output.")
    private String output = "-";

    @Mixin
    private RecordInputFlags input;

    @Mixin
    private RecordFlags flags;

    @Option(
            names = "--schema",
            paramLabel = "FILE",
            description =
                    "csv, arrow, feather, parquet: the JSON Schema of one record, which gives the columns. Default: inferred.")
    private @Nullable Path schema;

    @Option(
            names = "--logical-types",
            description = "arrow, feather, parquet: give dates, times, UUIDs and decimals their own types.")
    private boolean logicalTypes;

    @Option(
            names = "--describe",
            description = "Convert nothing, but print the columns in the form that --schema takes.")
    private boolean describe;

    private final List<String> warnings = new ArrayList<>();

    @Option(
            names = "--sample",
            paramLabel = "ROWS",
            description =
                    "How many rows of standard input to infer from. A file is scanned whole. Default: ${DEFAULT-VALUE}.")
    private int sample = 10_000;

    @Option(
            names = "--max-record-bytes",
            paramLabel = "SIZE",
            defaultValue = "${env:PJS_MAX_RECORD_BYTES:-16MiB}",
            description = "Refuse a larger record. Default: ${DEFAULT-VALUE}.")
    private String maxBytes = "";

    @Option(
            names = "--max-depth",
            paramLabel = "N",
            defaultValue = "${env:PJS_MAX_DEPTH:-512}",
            description = "Refuse a record that is nested deeper. Default: ${DEFAULT-VALUE}.")
    private String maxDepth = "";

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Logging.off();
        try {
            if (describe) {
                describe();
            } else {
                convert();
            }
        } catch (RecordException bad) {
            throw new IOException((file.equals("-") ? "standard input" : file) + ": " + bad.getMessage(), bad);
        } finally {
            warnings.forEach(Console::warn);
        }
        return 0;
    }

    private void describe() throws IOException {
        if (!output.equals("-") || flags.isNamed()) {
            throw usageError("--describe prints the columns and converts nothing, so it takes neither -o nor --to");
        }
        try (Records records = open()) {
            Console.print(JsonSchema.describe(schema != null ? declared(schema) : records.inferSchema()) + "\n");
        }
    }

    private void convert() throws IOException {
        Path target = output.equals("-") ? null : Path.of(output);
        RecordFormat format = flags.format(target);
        if (target == null && Console.isTerminal(1) && !format.isText()) {
            throw usageError(format.name() + " is not text: name a file with -o, or send it down a pipe");
        } else if (logicalTypes && !(format instanceof ArrowFormat || format instanceof ParquetFormat)) {
            throw usageError("--logical-types is for arrow, feather and parquet, not " + format.name());
        } else if (schema != null && !format.needsSchema()) {
            throw usageError("--schema gives columns, and " + format.name() + " has none");
        }
        Records records = open().guard(MemoryGuard.create());
        if (schema != null) {
            records.schema(declared(schema));
        }
        boolean showProgress = Console.isTerminal(2) && (target != null || !Console.isTerminal(1));
        ConversionProgress counter = new ConversionProgress(System.err, System::nanoTime);
        try (counter) {
            if (showProgress) {
                records.onProgress(counter::show);
            }
            RecordCounts counts =
                    target == null ? records.writeTo(Console.out(), format) : records.writeTo(target, format);
            if (showProgress && target != null) {
                counter.printSummary(counts, Console.printable(output));
            }
        }
        if (!flags.isNamed() && output.toLowerCase(Locale.ROOT).endsWith(".arrow")) {
            warnings.add(
                    "this is an Arrow stream; for the file format, which read_feather and read_ipc expect, add --to feather");
        }
    }

    private Records open() throws IOException {
        Records records = file.equals("-") ? Records.read(System.in) : Records.read(Path.of(file));
        try {
            Settings settings =
                    Settings.DEFAULTS.with(Setting.MAX_RECORD_BYTES, maxBytes).with(Setting.MAX_DEPTH, maxDepth);
            records.limits(settings.limits().withMaxDocumentBytes(settings.get(Setting.MAX_RECORD_BYTES)))
                    .sample(sample)
                    .parallel()
                    .onWarning(warnings::add);
            input.configure(records);
            return logicalTypes ? records.logicalTypes() : records;
        } catch (IllegalArgumentException bad) {
            throw usageError(String.valueOf(bad.getMessage()));
        }
    }

    private RecordType declared(Path schema) throws IOException {
        try (InputStream in = Files.newInputStream(schema)) {
            JsonSchema compiled = JsonSchema.of(Document.read(in, Settings.DEFAULTS.limits()), Settings.DEFAULTS);
            return compiled.recordType(logicalTypes, warnings::add);
        } catch (RuntimeException bad) {
            throw new IOException(schema + ": " + bad.getMessage(), bad);
        }
    }

    private ParameterException usageError(String message) {
        return new ParameterException(command.commandLine(), message);
    }
}
