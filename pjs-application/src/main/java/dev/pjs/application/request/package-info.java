/** What a client asks for, read in the same way on every transport: options, formats and errors. */
@NullMarked
package dev.pjs.application.request;

import org.jspecify.annotations.NullMarked;
