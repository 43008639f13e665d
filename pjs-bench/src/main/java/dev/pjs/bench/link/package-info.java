/** How soon a first screen is usable, and a document whole, through a slow link. */
@NullMarked
package dev.pjs.bench.link;

import org.jspecify.annotations.NullMarked;
