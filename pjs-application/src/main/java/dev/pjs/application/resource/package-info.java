/**
 * Protects the process when memory, disk or CPU run low, by rejecting new work and shrinking batches and caches.
 *
 * Start at {@link dev.pjs.application.resource.ResourceGuard}. {@code ResourceMonitor} turns the readings of a
 * {@link dev.pjs.application.resource.ResourceProbe} into a {@link dev.pjs.application.resource.Degradation} level,
 * {@code HeapReserver} reserves heap before a large job starts, and {@code FileJob} watches the disk during a long
 * write.
 */
@NullMarked
package dev.pjs.application.resource;

import org.jspecify.annotations.NullMarked;
