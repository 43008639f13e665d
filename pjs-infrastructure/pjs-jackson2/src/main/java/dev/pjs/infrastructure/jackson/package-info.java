/**
 * Streams Java objects as Jackson 2 serializes them. Start at {@link dev.pjs.infrastructure.jackson.PjsMapper}, the
 * only public type.
 *
 * <p>{@code DraftWriter} lets Jackson write the object into a {@code DraftOutput}. Meanwhile the serializers that
 * {@code PrioritySerializerFactory} has wrapped record the positions of {@code @JsonPriority} values
 * there, and {@code LateSerializer} writes placeholders for futures, suppliers and publishers. The result
 * is a {@code Draft}, which the domain turns into frames. When a late result comes, {@code LateResultWriter} writes it
 * as its {@code LateMember} says.
 */
@NullMarked
package dev.pjs.infrastructure.jackson;

import org.jspecify.annotations.NullMarked;
