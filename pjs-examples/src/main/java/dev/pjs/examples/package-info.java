/** Short programs on the public API. */
@NullMarked
package dev.pjs.examples;

import org.jspecify.annotations.NullMarked;
