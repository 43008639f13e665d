/**
 * Parses requests and describes errors, in the same way for every transport.
 *
 * Start at {@link dev.pjs.application.request.StreamOptions}, which holds the rules, strategy and resume point that a
 * client asked for, read from a {@link dev.pjs.application.request.Query} or a JSON body. Every failure reaches the
 * client as a {@link dev.pjs.application.request.Problem}.
 */
@NullMarked
package dev.pjs.application.request;

import org.jspecify.annotations.NullMarked;
