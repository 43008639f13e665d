/** Stores and caches in this process's heap, each within a byte budget. */
@NullMarked
package dev.pjs.infrastructure.memory;

import org.jspecify.annotations.NullMarked;
