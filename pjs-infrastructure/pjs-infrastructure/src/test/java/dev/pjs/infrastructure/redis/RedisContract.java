package dev.pjs.infrastructure.redis;

import com.google.inject.util.Modules;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.StoreContract;
import dev.pjs.infrastructure.memory.MemoryModule;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The stores' contract for two nodes with connections of their own. A new key prefix gives each test empty stores. */
abstract class RedisContract extends StoreContract {
    private static final AtomicInteger PREFIXES = new AtomicInteger();

    String prefix;

    abstract String url();

    @Override
    protected final List<Node> nodes(boolean threeSessions) {
        prefix = "test" + PREFIXES.incrementAndGet();
        Settings settings = settings().with(Setting.REDIS_MAX_SESSIONS, threeSessions ? "3" : "1000");
        return List.of(node(settings), node(settings));
    }

    final Settings settings() {
        return Settings.DEFAULTS
                .with(Setting.REDIS_URL, url())
                .with(Setting.REDIS_KEY_PREFIX, prefix)
                .with(Setting.REDIS_TIMEOUT, "30s")
                .with(Setting.REDIS_DOCUMENT_MEMORY, "350KB");
    }

    final Node node(Settings settings) {
        return node(settings, Modules.override(new MemoryModule()).with(new RedisModule()));
    }
}
