/** Metrics through Micrometer, for Prometheus. */
@NullMarked
package dev.pjs.infrastructure.metrics;

import org.jspecify.annotations.NullMarked;
