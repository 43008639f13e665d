package dev.pjs.priority;

import dev.pjs.document.Node;
import dev.pjs.internal.Internal;

/**
 * A range of a document that has one priority for one reason. It runs from its first value to where the next span of
 * the {@link Ranking} begins, across the ends of containers if need be.
 */
@Internal
public record Span(Node first, Priority priority, String reason) {}
