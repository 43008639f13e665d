package dev.pjs.application.resource;

import dev.pjs.application.resource.ResourceEvent.DegradationChanged;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.internal.Internal;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * Checks memory and disk space during one long write, such as a conversion. When the job must stop, it throws an {@link
 * IOException} that says why, and the writer then deletes its partial output. Not thread-safe.
 */
@Internal
public final class FileJob implements Pressure {
    private static final long MAX_CHECK_INTERVAL_BYTES = 1 << 20;

    private final ResourceGuard guard;
    private final ResourceProbe probe;
    private final Settings settings;
    private final Clock clock;
    private final DegradationThresholds thresholds;
    private final @Nullable Path file;
    private final long checkIntervalBytes;
    private volatile Degradation disk = Degradation.NORMAL;
    private long unchecked;

    FileJob(
            ResourceGuard guard,
            ResourceProbe probe,
            Settings settings,
            Clock clock,
            DegradationThresholds thresholds,
            @Nullable Path file) {
        this.guard = guard;
        this.probe = probe;
        this.settings = settings;
        this.clock = clock;
        this.thresholds = thresholds;
        this.file = file;
        this.checkIntervalBytes = Math.min(MAX_CHECK_INTERVAL_BYTES, settings.get(Setting.DISK_RESERVE) / 2);
    }

    /** The worse of the levels of memory and of this job's disk. */
    @Override
    public Degradation level() {
        Degradation memory = guard.level();
        return memory.isAtLeast(disk) ? memory : disk;
    }

    /** Wraps a stream so that memory and disk are checked at least once for each megabyte written. */
    public OutputStream watch(OutputStream stream) {
        return new FilterOutputStream(stream) {
            @Override
            public void write(int value) throws IOException {
                beforeWriting(1);
                out.write(value);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                beforeWriting(length);
                out.write(bytes, offset, length);
            }
        };
    }

    private void beforeWriting(int bytes) throws IOException {
        unchecked += bytes;
        if (unchecked >= checkIntervalBytes) {
            unchecked = 0;
            check(bytes);
        }
    }

    /** Throws if memory or disk space is too low to write this many more bytes. */
    void check(long bytes) throws IOException {
        guard.sampleIfStale();
        if (guard.level() == Degradation.EMERGENCY) {
            throw new IOException("stopped, since " + guard.shortage(Degradation.EMERGENCY));
        } else if (file != null) {
            checkDisk(file, bytes);
        }
    }

    private void checkDisk(Path target, long bytes) throws IOException {
        long free = probe.freeDisk(target);
        String state = "the disk of " + target + " has " + Sizes.of(free) + " free";
        Degradation before = disk;
        disk = thresholds.next(before, (double) -free);
        if (disk != before) {
            guard.publish(new DegradationChanged(clock.instant(), "disk", before, disk, state));
        }
        long minFree = settings.get(Setting.DISK_MIN_FREE);
        long reserve = settings.get(Setting.DISK_RESERVE);
        if (disk == Degradation.EMERGENCY) {
            throw new IOException("stopped, since " + state + ": the limit is " + settings.get(Setting.DISK_EMERGENCY)
                    + " (" + Setting.DISK_EMERGENCY + ")");
        } else if (free - bytes - reserve < minFree) {
            throw new IOException(
                    "stopped, since " + state + (bytes > checkIntervalBytes ? " for " + Sizes.of(bytes) + " more" : "")
                            + ": the limit is " + minFree + " (" + Setting.DISK_MIN_FREE + ") plus " + reserve + " ("
                            + Setting.DISK_RESERVE + ")");
        }
    }
}
