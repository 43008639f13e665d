/**
 * Measures the latency and throughput of serving a cached document, against a minimal Netty server that sends the same
 * bytes. Start at {@code ServerCommand}. {@code BareServer} is the baseline, and {@code Endpoint} takes the
 * measurements.
 */
@NullMarked
package dev.pjs.bench.server;

import org.jspecify.annotations.NullMarked;
