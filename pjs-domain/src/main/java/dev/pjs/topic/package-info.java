/**
 * Documents that change: publishing their versions, and sending each reader only what it lacks.
 *
 * <p>Start at {@link dev.pjs.topic.Topic}. A {@link dev.pjs.topic.TopicReader} is a version and a cursor. When it has
 * sent all that it had, it asks the {@code VersionStore} for the {@code Step} from its version to the topic's newest
 * {@code Revision}. The store keeps old versions within a byte budget, and computes each step once for all readers.
 */
@NullMarked
package dev.pjs.topic;

import org.jspecify.annotations.NullMarked;
