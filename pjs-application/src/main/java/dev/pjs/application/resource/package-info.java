/** The resource guard: what may begin, and what gives way, when memory, disk or CPU run short. */
@NullMarked
package dev.pjs.application.resource;

import org.jspecify.annotations.NullMarked;
