package dev.pjs.infrastructure.record.source;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import dev.pjs.infrastructure.record.scan.RecordLimits;
import org.jspecify.annotations.Nullable;

/** The options for reading a source, as set on {@code Records} or {@code RecordSink}. Mutable. */
public final class ReadOptions {
    public Limits limits = RecordLimits.DEFAULT;

    /** The location of the array of records, if the input is declared to be one JSON document. */
    public @Nullable JsonPointer array;

    /** Whether the input is declared to be JSON Lines. */
    public boolean lines;

    /** The mapper that serialises objects, or null for the default. */
    public @Nullable ObjectMapper mapper;
}
