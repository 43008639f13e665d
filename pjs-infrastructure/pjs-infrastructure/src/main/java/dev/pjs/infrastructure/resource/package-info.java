/** The probe of the JVM, its container and its disks. */
@NullMarked
package dev.pjs.infrastructure.resource;

import org.jspecify.annotations.NullMarked;
