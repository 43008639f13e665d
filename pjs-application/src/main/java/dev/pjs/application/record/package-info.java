/** Long lists of records, written as they are read: what a format implements, and what a transport calls. */
@NullMarked
package dev.pjs.application.record;

import org.jspecify.annotations.NullMarked;
