/**
 * The default stores of a single node, all on the heap and all bounded. Start at {@code MemoryModule}, which names the
 * adapter for each port. {@code MemoryPostedStore} and {@code MemoryDocumentCache} share one byte budget, and {@code
 * MemorySessionStore} has its own.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.memory;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
