package dev.pjs.application.resource;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.util.List;

/** Turns a reading into a level. A level is entered at its threshold, and left only well clear of it. */
final class DegradationThresholds {
    private static final List<Degradation> WORST_FIRST =
            List.of(Degradation.EMERGENCY, Degradation.MINIMAL, Degradation.REDUCED);

    /** In the order of {@link #WORST_FIRST}, on a scale where more is worse. */
    private final double[] enterAbove;

    private final double[] stayAbove;

    private DegradationThresholds(double[] enterAbove, double[] stayAbove) {
        this.enterAbove = enterAbove;
        this.stayAbove = stayAbove;
    }

    /** For the part of the hard limit that is in use. */
    static DegradationThresholds ofMemory(Settings settings) {
        double reduced = settings.get(Setting.MEMORY_REDUCED);
        double minimal = settings.get(Setting.MEMORY_MINIMAL);
        double emergency = settings.get(Setting.MEMORY_EMERGENCY);
        double margin = settings.get(Setting.HYSTERESIS);
        if (reduced > minimal || minimal > emergency) {
            throw new IllegalArgumentException("degradation.memory: expected reduced <= minimal <= emergency");
        } else if (margin >= reduced) {
            throw new IllegalArgumentException("degradation.hysteresis: expected less than degradation.memory.reduced");
        }
        return new DegradationThresholds(
                new double[] {emergency, minimal, reduced},
                new double[] {emergency - margin, minimal - margin, reduced - margin});
    }

    /** For the free bytes, negated. */
    static DegradationThresholds ofDisk(Settings settings) {
        double reduced = -settings.get(Setting.DISK_REDUCED);
        double minimal = -settings.get(Setting.DISK_MINIMAL);
        double emergency = -settings.get(Setting.DISK_EMERGENCY);
        double margin = 1 + settings.get(Setting.HYSTERESIS);
        if (reduced > minimal || minimal > emergency) {
            throw new IllegalArgumentException("degradation.disk: expected reduced >= minimal >= emergency");
        }
        return new DegradationThresholds(
                new double[] {emergency, minimal, reduced},
                new double[] {emergency * margin, minimal * margin, reduced * margin});
    }

    Degradation next(Degradation current, double reading) {
        for (int i = 0; i < enterAbove.length; i++) {
            Degradation level = WORST_FIRST.get(i);
            if (reading > (current.isAtLeast(level) ? stayAbove[i] : enterAbove[i])) {
                return level;
            }
        }
        return Degradation.NORMAL;
    }
}
