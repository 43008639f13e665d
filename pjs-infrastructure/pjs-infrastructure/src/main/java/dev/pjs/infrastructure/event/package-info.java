/**
 * Delivers session and resource events to subscribers in this process. Start at {@code LocalEventBus}, which gives each
 * subscriber a bounded queue, so that a slow one never delays a request. {@code Webhook} is the subscriber that posts
 * events to {@code webhook.url}, each attempt through {@code WebhookClient}.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.event;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
