/**
 * The composition root: the one place that chooses an adapter for each port and wires them to the Netty transport.
 *
 * <p>Start at {@link dev.pjs.transport.netty.server.PjsServer}, which starts and stops a server inside any program; its Guice
 * bindings are in {@code ServerModule}. {@link dev.pjs.transport.netty.server.Main} is the entry point of the runnable jar,
 * and passes its arguments to the commands in the {@code cli} subpackage.
 */
@NullMarked
package dev.pjs.transport.netty.server;

import org.jspecify.annotations.NullMarked;
