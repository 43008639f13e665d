package dev.pjs.infrastructure.record.source;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.document.JsonBinding;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.infrastructure.record.io.RepairingInputStream;
import dev.pjs.infrastructure.record.scan.KeyedRows;
import dev.pjs.infrastructure.record.scan.RecordLimits;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The options for reading a source, as set on {@code Records} or {@code RecordSink}. Mutable. */
public final class ReadOptions {
    public Limits limits = RecordLimits.DEFAULT;

    /** Where the records are in each document of the input, if that is declared. */
    public @Nullable JsonPointer array;

    /** Whether the input is declared to be JSON Lines. */
    public boolean lines;

    /** The mapper that serialises objects, or null for the default. */
    public @Nullable ObjectMapper mapper;

    /** What serialises objects instead of Jackson 2, if anything. */
    public @Nullable JsonBinding binding;

    /** Whether each value of the input is an object whose members are columns. */
    public boolean byColumn;

    /** The column for the name of a record that is a member of an object. */
    public String keyColumn = KeyedRows.DEFAULT_COLUMN;

    public boolean nanAsNull;
    public boolean replaceSurrogates;
    public Consumer<String> warnings = warning -> {};

    /** The text with the replacements that were asked for. */
    InputStream repaired(InputStream utf8) {
        return nanAsNull || replaceSurrogates ? new RepairingInputStream(utf8, nanAsNull, replaceSurrogates) : utf8;
    }
}
