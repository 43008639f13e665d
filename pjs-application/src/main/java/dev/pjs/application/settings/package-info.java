/**
 * The server's settings.
 *
 * Start at {@link dev.pjs.application.settings.Setting}, which has a constant for each one, with its name, default and
 * parser. {@link dev.pjs.application.settings.Settings} holds a value for each. Reading them from files and the
 * environment is left to adapters.
 */
@NullMarked
package dev.pjs.application.settings;

import org.jspecify.annotations.NullMarked;
