/** How fast the server sends a cached document. */
@NullMarked
package dev.pjs.bench.server;

import org.jspecify.annotations.NullMarked;
