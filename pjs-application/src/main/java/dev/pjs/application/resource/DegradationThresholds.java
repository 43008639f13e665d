package dev.pjs.application.resource;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import java.util.List;

/**
 * Maps a reading to a degradation level, with hysteresis: a level is entered above its threshold, and left only when
 * the reading has fallen a margin below it.
 */
final class DegradationThresholds {
    private static final List<Degradation> WORST_FIRST =
            List.of(Degradation.EMERGENCY, Degradation.MINIMAL, Degradation.REDUCED);

    /** The threshold of each level, in the order of {@link #WORST_FIRST}. A higher reading is worse. */
    private final double[] enterAbove;

    private final double[] stayAbove;

    private DegradationThresholds(double[] enterAbove, double[] stayAbove) {
        this.enterAbove = enterAbove;
        this.stayAbove = stayAbove;
    }

    /** Thresholds for the fraction of the hard memory limit that is in use. */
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

    /** Thresholds for free disk space. Readings are the free bytes negated, so that higher is worse. */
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
