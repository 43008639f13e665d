/**
 * Implements the metrics port with Micrometer, for Prometheus to scrape. Start at {@code PrometheusMetrics}, which
 * defines the metrics of connections, streams and frames; {@code GuardMetrics} adds those of memory and load.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.metrics;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
