/** Sessions and their streams: commands, queries and the ports that they need. */
@NullMarked
package dev.pjs.application.session;

import org.jspecify.annotations.NullMarked;
