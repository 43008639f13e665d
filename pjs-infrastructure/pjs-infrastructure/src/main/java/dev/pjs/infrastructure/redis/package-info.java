/** Sessions and posted documents in Redis or Valkey, shared by several nodes. Needs {@code io.lettuce:lettuce-core}. */
@NullMarked
package dev.pjs.infrastructure.redis;

import org.jspecify.annotations.NullMarked;
