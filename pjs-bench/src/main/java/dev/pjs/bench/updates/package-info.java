/** The size and the speed of updates, beside zjsonpatch and zstd. Start at {@code UpdatesCommand}. */
@NullMarked
package dev.pjs.bench.updates;

import org.jspecify.annotations.NullMarked;
