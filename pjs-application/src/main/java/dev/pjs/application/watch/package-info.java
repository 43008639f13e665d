/**
 * Reads that depend on versions or parts: updates, watches, and other parts of the same content.
 *
 * <p>Start at {@code VersionService}, which every route and transport calls with a {@code Snapshot} of its resource. A
 * watch learns of later versions from its {@code VersionFeed}: a topic, or a source that {@code Pollers} reads again and
 * again. {@code LateValueService} does the same for drafts whose values come late.
 */
@Internal
@NullMarked
package dev.pjs.application.watch;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
