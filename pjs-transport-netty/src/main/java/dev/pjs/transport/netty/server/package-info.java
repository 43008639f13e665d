/** The composition root: Guice, the command line and the runnable jar. */
@NullMarked
package dev.pjs.transport.netty.server;

import org.jspecify.annotations.NullMarked;
