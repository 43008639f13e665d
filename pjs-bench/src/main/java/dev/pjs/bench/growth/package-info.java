/** How time and memory grow with the document. */
@NullMarked
package dev.pjs.bench.growth;

import org.jspecify.annotations.NullMarked;
