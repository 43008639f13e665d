package dev.pjs.transport.netty.channel;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.netty.channel.Channel;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** The two periodic tasks of a connection: the heartbeat and the stall check. */
public final class ConnectionTimers {
    public static final int CHECKS_PER_TIMEOUT = 4;

    private List<Future<?>> running = List.of();

    /** Runs one task twice in each heartbeat interval, and the other four times in each stall timeout. */
    public void start(Channel channel, Settings settings, Runnable heartbeat, Runnable stallCheck) {
        running = List.of(
                every(settings.get(Setting.HEARTBEAT).toNanos() / 2, channel, heartbeat),
                every(settings.get(Setting.STALL_TIMEOUT).toNanos() / CHECKS_PER_TIMEOUT, channel, stallCheck));
    }

    public void stop() {
        running.forEach(timer -> timer.cancel(false));
    }

    private static Future<?> every(long nanos, Channel channel, Runnable task) {
        return channel.eventLoop().scheduleWithFixedDelay(task, nanos, nanos, TimeUnit.NANOSECONDS);
    }
}
