/** Rows a second through each record format, beside a bare loop over its library. */
@NullMarked
package dev.pjs.bench.records;

import org.jspecify.annotations.NullMarked;
