package dev.pjs.application.resource;

import java.util.Set;

/**
 * The {@link ResourceGuard}'s latest reading.
 *
 * @param memoryBytes what is live after collection, plus direct buffers
 * @param memoryLimit the hard limit in bytes
 * @param cpuLoad from 0 to 1, averaged over about ten seconds
 */
public record ResourceStatus(
        Degradation level, long memoryBytes, long memoryLimit, double cpuLoad, Set<Warning> warnings) {

    /** Keeps its own copy of the warnings. */
    public ResourceStatus {
        warnings = Set.copyOf(warnings);
    }
}
