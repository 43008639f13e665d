/** The Java client. {@link dev.pjs.infrastructure.client.PjsClient} is its front door. */
@NullMarked
package dev.pjs.infrastructure.client;

import org.jspecify.annotations.NullMarked;
