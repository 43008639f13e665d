/** The transport SPI. A transport implements {@link dev.pjs.application.transport.Link} and hands it to a {@link dev.pjs.application.transport.Delivery}. */
@NullMarked
package dev.pjs.application.transport;

import org.jspecify.annotations.NullMarked;
