package dev.pjs.priority;

import dev.pjs.document.Node;

/**
 * Decides the priority of whatever no rule covers.
 *
 * <p>A strategy walks as much of a document as it likes and marks the values that it has an opinion on:
 *
 * <pre>{@code
 * PriorityStrategy idsFirst = (root, marker) -> {
 *     for (Node member : root.children()) {
 *         if (member.name().endsWith("Id")) {
 *             marker.mark(member, Priority.CRITICAL, "an identifier");
 *         }
 *     }
 * };
 * }</pre>
 *
 * <p>It may be called from several threads at once, and twice for a document with duplicate names. It should always
 * mark the same document in the same way; if it does not, an interrupted stream starts again instead of resuming.
 */
@FunctionalInterface
public interface PriorityStrategy {

    /** Marks values of the document. Any value that is left without a mark on or above it has priority 50. */
    void rank(Node root, Marker marker);

    /** A strategy in which this one's marks count, and the other's wherever this one has none on or above a value. */
    default PriorityStrategy over(PriorityStrategy other) {
        return new OverlayStrategy(this, other);
    }

    /** Picks a first screen from shape, size and names: priorities from 10 to 90. The default. */
    static PriorityStrategy auto() {
        return BuiltInStrategy.AUTO;
    }

    /** Gives everything 50. */
    static PriorityStrategy flat() {
        return BuiltInStrategy.FLAT;
    }

    /** The built-in strategy called {@code auto} or {@code flat}. */
    static PriorityStrategy named(String name) {
        return switch (name) {
            case "auto" -> auto();
            case "flat" -> flat();
            default -> throw new IllegalArgumentException("strategy: '" + name + "' (expected auto or flat)");
        };
    }

    /**
     * Takes a strategy's decisions, in any order. A mark covers all that is inside the value, except what has a mark of
     * its own. Of two marks on the same value, the later counts.
     */
    interface Marker {
        /**
         * Marks the members or elements of one container from {@code first} to {@code last}, both included.
         *
         * @param reason a few words for {@code pjs explain}
         */
        void mark(Node first, Node last, Priority priority, String reason);

        /** Marks one value. */
        default void mark(Node value, Priority priority, String reason) {
            mark(value, value, priority, reason);
        }
    }
}
