/**
 * The generated documents that the server offers when no directory is set. Start at {@code SampleStore}, which lists
 * them with their priority rules. Each {@code *Sample} class builds one document from the seeded values of {@code
 * SampleData}; {@code LiveSample} is the one with late values, and {@code TickerSample} the one that changes.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.sample;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
