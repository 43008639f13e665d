package dev.pjs.application.resource;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.testing.TestClock;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A heap of 1,000 MB whose readings, like a real one's, stay as they are until there is a collection. */
final class ScriptedProbe implements ResourceProbe {
    static final long MB = 1_000_000;

    final List<ResourceEvent> events = new CopyOnWriteArrayList<>();
    final AtomicInteger asked = new AtomicInteger();
    volatile long reachable;
    volatile long direct;
    volatile long directLimit = 1000 * MB;
    volatile long processLimit = Long.MAX_VALUE;
    long disk = 2000 * MB;
    volatile double cpu;
    volatile Duration pause = Duration.ZERO;
    private final AtomicLong now = new AtomicLong();
    private final AtomicLong collections = new AtomicLong();
    private volatile long measured;

    /** Settings are given as {@code name=value}. */
    ResourceGuard guard(String... pairs) {
        Settings settings = Settings.DEFAULTS;
        for (String pair : pairs) {
            String[] parts = pair.split("=", 2);
            settings = settings.with(
                    Setting.all().stream()
                            .filter(setting -> setting.name().equals(parts[0]))
                            .findFirst()
                            .orElseThrow(),
                    parts[1]);
        }
        ResourceGuard guard = new ResourceGuard(settings, this, new TestClock(), now::get);
        guard.onEvent(events::add);
        return guard;
    }

    /** A collection happens by itself, and leaves this many megabytes that are live and this many that are not. */
    void collected(long live, long oldGarbage) {
        reachable = live * MB;
        measured = (live + oldGarbage) * MB;
        collections.incrementAndGet();
    }

    /** Lets time pass, with the guard's readings. */
    Degradation run(ResourceGuard guard, Duration time) {
        for (long end = now.get() + time.toNanos(); now.get() < end; ) {
            now.addAndGet(ResourceGuard.INTERVAL.toNanos());
            guard.sample();
        }
        return guard.level();
    }

    void pass(Duration time) {
        now.addAndGet(time.toNanos());
    }

    @Override
    public Memory memory() {
        return new Memory(collections.get(), measured, 1000 * MB, direct, 1000 * MB, directLimit, processLimit);
    }

    @Override
    public void collect() {
        asked.incrementAndGet();
        pass(pause);
        collected(reachable / MB, 0);
    }

    @Override
    public double cpuLoad() {
        return cpu;
    }

    @Override
    public long freeDisk(Path file) {
        return disk;
    }
}
