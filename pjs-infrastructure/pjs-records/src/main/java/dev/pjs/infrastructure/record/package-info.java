/** Streams records from objects or JSON text into any format, in flat memory. Begin with {@link dev.pjs.infrastructure.record.Records}. */
@NullMarked
package dev.pjs.infrastructure.record;

import org.jspecify.annotations.NullMarked;
