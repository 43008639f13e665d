/** The size of compressed responses beside gzip of the JSON, and the proxy's rate beside nginx. */
@NullMarked
package dev.pjs.bench.compression;

import org.jspecify.annotations.NullMarked;
