/**
 * The wire protocol: a document cut into frames, and frames merged into a document.
 *
 * <p>To send, start at {@link dev.pjs.frame.Plan} for a complete document, or at {@link dev.pjs.frame.Draft} and
 * {@link dev.pjs.frame.LiveStream} if some values come late. To receive, give each {@link dev.pjs.frame.Frame} to a
 * {@link dev.pjs.frame.Reassembler}. The subpackages do the work and are internal. Labels such as F1 or M2 in
 * comments are numbered rules of the protocol specification.
 */
@NullMarked
package dev.pjs.frame;

import org.jspecify.annotations.NullMarked;
