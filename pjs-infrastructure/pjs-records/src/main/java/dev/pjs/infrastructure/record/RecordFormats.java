package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordFormat;
import dev.pjs.infrastructure.record.binary.ArrowFormat;
import dev.pjs.infrastructure.record.binary.ParquetFormat;
import dev.pjs.infrastructure.record.binary.ProtobufFormat;
import dev.pjs.infrastructure.record.text.NdjsonFormat;
import dev.pjs.infrastructure.record.text.TextFormat;
import dev.pjs.internal.Internal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Looks up formats by name or by file extension. To add a format, register it with {@link ServiceLoader} as a
 * {@link RecordFormat}.
 */
public final class RecordFormats {
    private static final RecordFormat NDJSON = new NdjsonFormat();
    private static final RecordFormat TEXT = new TextFormat();

    private static final List<RecordFormat> ALL = Stream.concat(
                    Stream.of(
                            ndjson(),
                            json(),
                            csv(),
                            text(),
                            pjs(),
                            ProtobufFormat.of(),
                            ArrowFormat.of(),
                            ParquetFormat.of(),
                            ArrowFormat.file()),
                    ServiceLoader.load(RecordFormat.class).stream().map(ServiceLoader.Provider::get))
            .toList();

    private RecordFormats() {}

    /** JSON Lines. */
    public static RecordFormat ndjson() {
        return NDJSON;
    }

    /** One minified JSON array. */
    public static JsonFormat json() {
        return JsonFormat.PLAIN;
    }

    /** CSV with commas, no byte order mark, and a guard against formulas. */
    public static CsvFormat csv() {
        return CsvFormat.PLAIN;
    }

    /** One line a record: a string as its text, and anything else, or a string with line breaks, as JSON. */
    public static RecordFormat text() {
        return TEXT;
    }

    /** A PJS stream of one array. */
    public static PjsFormat pjs() {
        return PjsFormat.PLAIN;
    }

    /** Every format, {@code ndjson} first. One whose library is missing names the artifact to add when it is used. */
    public static List<RecordFormat> all() {
        return ALL;
    }

    /**
     * The format of this name, with its default options.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static RecordFormat named(String name) {
        return ALL.stream()
                .filter(format -> format.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("format: '" + name + "' (expected one of "
                        + ALL.stream().map(RecordFormat::name).collect(Collectors.joining(", ")) + ")"));
    }

    /**
     * The format that a file's name ends in, compressed if {@code .gz} or {@code .zst} follows.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static RecordFormat forFile(Path file) {
        Optional<Compression> compression = Compression.forFile(file);
        RecordFormat format = beforeCompression(file);
        return compression.map(chosen -> chosen.of(format)).orElse(format);
    }

    /** As {@link #forFile}, but not compressed, so that its options can be set first. */
    @Internal
    public static RecordFormat beforeCompression(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        String last =
                Compression.forFile(file).map(chosen -> '.' + chosen.extension).orElse("");
        return ALL.stream()
                .filter(format -> format.extensions().stream().anyMatch(end -> name.endsWith('.' + end + last)))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(file + ": the name does not tell the format (expected ."
                        + ALL.stream()
                                .flatMap(format -> format.extensions().stream())
                                .collect(Collectors.joining(", ."))
                        + ")"));
    }
}
