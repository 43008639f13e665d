/** The wire protocol: a document cut into frames, and frames merged into a document. */
@NullMarked
package dev.pjs.frame;

import org.jspecify.annotations.NullMarked;
