package dev.pjs.infrastructure.record;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Limits;
import org.jspecify.annotations.Nullable;

/** What the user has said about reading a source. */
final class Reading {
    Limits limits = RecordLimits.DEFAULT;

    /** Where the array is, if the text is known to be one document. */
    @Nullable
    JsonPointer array;

    /** Whether the text is known to be JSON Lines. */
    boolean lines;

    /** The user's own, or null. */
    @Nullable
    ObjectMapper mapper;
}
