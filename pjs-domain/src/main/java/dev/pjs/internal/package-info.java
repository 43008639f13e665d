/**
 * What the modules of PJS share and users must not rely on.
 *
 * <p>{@code Internal} marks what is no part of the API. {@code Swar} searches bytes eight at a time, and {@code
 * TextPosition} counts lines and columns for error messages.
 */
@NullMarked
package dev.pjs.internal;

import org.jspecify.annotations.NullMarked;
