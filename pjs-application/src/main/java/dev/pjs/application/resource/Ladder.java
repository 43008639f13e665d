package dev.pjs.application.resource;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.util.List;

/** Turns a reading into a level. A level is entered at its threshold, and left only well clear of it. */
final class Ladder {
    private static final List<Degradation> WORST_FIRST =
            List.of(Degradation.EMERGENCY, Degradation.MINIMAL, Degradation.REDUCED);

    /** In the order of {@link #WORST_FIRST}, on a scale where more is worse. */
    private final double[] entries;

    private final double[] exits;

    private Ladder(double[] entries, double[] exits) {
        this.entries = entries;
        this.exits = exits;
    }

    /** For the part of the hard limit that is in use. */
    static Ladder ofMemory(Settings settings) {
        double reduced = settings.get(Setting.MEMORY_REDUCED);
        double minimal = settings.get(Setting.MEMORY_MINIMAL);
        double emergency = settings.get(Setting.MEMORY_EMERGENCY);
        double margin = settings.get(Setting.HYSTERESIS);
        if (reduced > minimal || minimal > emergency) {
            throw new IllegalArgumentException("degradation.memory: expected reduced <= minimal <= emergency");
        } else if (margin >= reduced) {
            throw new IllegalArgumentException("degradation.hysteresis: expected less than degradation.memory.reduced");
        }
        return new Ladder(
                new double[] {emergency, minimal, reduced},
                new double[] {emergency - margin, minimal - margin, reduced - margin});
    }

    /** For the free bytes, negated. */
    static Ladder ofDisk(Settings settings) {
        double reduced = -settings.get(Setting.DISK_REDUCED);
        double minimal = -settings.get(Setting.DISK_MINIMAL);
        double emergency = -settings.get(Setting.DISK_EMERGENCY);
        double margin = 1 + settings.get(Setting.HYSTERESIS);
        if (reduced > minimal || minimal > emergency) {
            throw new IllegalArgumentException("degradation.disk: expected reduced >= minimal >= emergency");
        }
        return new Ladder(
                new double[] {emergency, minimal, reduced},
                new double[] {emergency * margin, minimal * margin, reduced * margin});
    }

    Degradation next(Degradation current, double reading) {
        for (int rung = 0; rung < entries.length; rung++) {
            Degradation level = WORST_FIRST.get(rung);
            if (reading > (current.isAtLeast(level) ? exits[rung] : entries[rung])) {
                return level;
            }
        }
        return Degradation.NORMAL;
    }
}
