/**
 * The byte streams under record input and output; nothing here knows what a record is. For input, start with
 * {@code InputDecoder}, which detects compression and the character encoding. For output, start with
 * {@code Destination} and {@code AtomicFile}, which keep an incomplete file from appearing. {@code OptionalArtifact}
 * finds the optional libraries of the whole module.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.record.io;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
