/**
 * Measures the memory, CPU load and disk space that the resource guard acts on. Start at {@link
 * dev.pjs.infrastructure.resource.JvmProbe}, which reads the JVM's management beans and so respects the limits of a
 * container.
 */
@NullMarked
package dev.pjs.infrastructure.resource;

import org.jspecify.annotations.NullMarked;
