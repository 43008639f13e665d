/**
 * Stores sessions and posted documents in Redis or Valkey, so that several nodes can share them. Needs the optional
 * dependency {@code io.lettuce:lettuce-core}.
 *
 * <p>Start at {@code RedisSessionStore} and {@code RedisPostedStore}, which implement the ports. They send commands
 * through {@code RedisConnection}, keep within their limits with {@code SharedQuota}, and learn of other nodes' changes
 * from {@code ChangeSubscriber}. {@code RedisKeys} names everything that is stored.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.redis;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
