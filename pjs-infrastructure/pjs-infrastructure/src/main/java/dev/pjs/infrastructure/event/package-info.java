/** Events to subscribers in this process, and to a webhook. */
@NullMarked
package dev.pjs.infrastructure.event;

import org.jspecify.annotations.NullMarked;
