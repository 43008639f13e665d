package dev.pjs.application.binding;

/**
 * Reads the state that a JSON generator keeps for each open container.
 *
 * @param <C> the library's type for that state
 */
public interface WriteContexts<C> {
    /** 0 outside all containers. */
    int depth(C container);

    /** How many values have been begun in the container. */
    int count(C container);

    C parent(C container);
}
