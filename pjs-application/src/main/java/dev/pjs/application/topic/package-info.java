/**
 * The server's named topics: publishing to them, reading and watching them, and the port that stores them.
 *
 * <p>Start at {@link dev.pjs.application.topic.TopicService}.
 */
@Internal
@NullMarked
package dev.pjs.application.topic;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
