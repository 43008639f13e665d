/** The documents that are served: a directory, or built-in samples. */
@NullMarked
package dev.pjs.infrastructure.document;

import org.jspecify.annotations.NullMarked;
