/**
 * What a server reports to its operators.
 *
 * A transport counts connections, requests and frames through the port
 * {@link dev.pjs.application.monitoring.ServerMetrics}, and answers health checks with the JSON that {@code Health}
 * builds.
 */
@NullMarked
package dev.pjs.application.monitoring;

import org.jspecify.annotations.NullMarked;
