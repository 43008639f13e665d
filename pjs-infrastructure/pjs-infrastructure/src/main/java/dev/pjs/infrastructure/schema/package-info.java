/** JSON Schema: validation within fixed costs, and the rules that {@code x-priority} stands for. Start at {@link dev.pjs.infrastructure.schema.JsonSchema}. */
@NullMarked
package dev.pjs.infrastructure.schema;

import org.jspecify.annotations.NullMarked;
