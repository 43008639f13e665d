/**
 * The {@code pjs} command line: serve, proxy, encode, decode, diff, explain, convert and get.
 *
 * <p>Start at {@code PjsCommand}, which lists the subcommands and maps failures to exit statuses. Each subcommand is one
 * {@code *Command} class; the {@code *Flags} classes and {@code InputFile} are Picocli mixins that they share. Results go to
 * standard output through {@code Console}, and warnings, logs and progress to standard error. {@code serve} gets its server
 * from a {@code ServerStarter}, so this package does not depend on the composition root.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.server.cli;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
