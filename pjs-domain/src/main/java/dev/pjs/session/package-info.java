/**
 * Sessions: the aggregate that guards posted streams, and the events that it is made of.
 *
 * <p>Start at {@link dev.pjs.session.StreamSession}. A command checks its rules and returns {@link
 * dev.pjs.session.SessionEvent}s, and applying those gives the next state. A store keeps a {@link
 * dev.pjs.session.SessionHistory}.
 */
@NullMarked
package dev.pjs.session;

import org.jspecify.annotations.NullMarked;
