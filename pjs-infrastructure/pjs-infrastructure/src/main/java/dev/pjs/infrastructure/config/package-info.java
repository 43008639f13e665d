/** Settings from a file and from the environment. */
@NullMarked
package dev.pjs.infrastructure.config;

import org.jspecify.annotations.NullMarked;
