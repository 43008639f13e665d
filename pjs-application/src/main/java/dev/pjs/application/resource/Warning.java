package dev.pjs.application.resource;

import java.util.Locale;

/** A condition that is reported to operators but rejects no work. */
public enum Warning {
    /** Memory is past its soft limit, so caches keep nothing. */
    MEMORY_SOFT_LIMIT,
    /** Memory is growing faster than it should. */
    MEMORY_GROWTH,
    /** The CPU's load is high. */
    CPU_HIGH,
    /** The CPU's load is critical. */
    CPU_CRITICAL;

    /** The name in health, events and metrics. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
