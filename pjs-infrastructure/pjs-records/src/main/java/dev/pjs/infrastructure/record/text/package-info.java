/**
 * Writes records as text: JSON Lines, plain lines, CSV and PJS frames. Start with {@code NdjsonFormat}, the simplest.
 * The writers copy each row's UTF-8 without decoding it where they can. Formats that have options are public, so they
 * are in the parent package, and open their writers from here.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.record.text;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
