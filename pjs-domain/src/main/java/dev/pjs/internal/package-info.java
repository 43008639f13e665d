/** What sets the API apart from the rest. */
@NullMarked
package dev.pjs.internal;

import org.jspecify.annotations.NullMarked;
