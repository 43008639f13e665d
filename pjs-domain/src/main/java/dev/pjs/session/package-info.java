/** Sessions: the aggregate that guards posted streams, and the events that it is made of. */
@NullMarked
package dev.pjs.session;

import org.jspecify.annotations.NullMarked;
