/** JSON documents: validated, indexed bytes to send, and plain values to read. */
@NullMarked
package dev.pjs.document;

import org.jspecify.annotations.NullMarked;
