/** Every setting of the server, with its default. */
@NullMarked
package dev.pjs.application.settings;

import org.jspecify.annotations.NullMarked;
