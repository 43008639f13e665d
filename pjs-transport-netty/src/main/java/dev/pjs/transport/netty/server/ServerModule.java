package dev.pjs.transport.netty.server;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.OptionalBinder;
import com.google.inject.util.Modules;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.document.DocumentsModule;
import dev.pjs.infrastructure.event.EventsModule;
import dev.pjs.infrastructure.export.RecordsModule;
import dev.pjs.infrastructure.memory.MemoryModule;
import dev.pjs.infrastructure.metrics.MetricsModule;
import dev.pjs.infrastructure.redis.RedisModule;
import dev.pjs.infrastructure.schema.SchemaModule;
import dev.pjs.transport.netty.Routes;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.concurrent.Executor;

/** Binds each port of the application layer to the adapter that the settings select. */
final class ServerModule extends AbstractModule {
    private final Settings settings;
    private final Executor workers;

    ServerModule(Settings settings, Executor workers) {
        this.settings = settings;
        this.workers = workers;
    }

    @Override
    protected void configure() {
        binder().requireAtInjectOnConstructors();
        binder().disableCircularProxies();
        bind(Settings.class).toInstance(settings);
        bind(Executor.class).toInstance(workers);
        bind(Clock.class).toInstance(Clock.tickMillis(ZoneOffset.UTC));
        OptionalBinder.newOptionalBinder(binder(), Routes.class);
        install(new DocumentsModule());
        install(new RecordsModule());
        install(new SchemaModule());
        install(
                settings.get(Setting.REDIS_URL).isEmpty()
                        ? new MemoryModule()
                        : Modules.override(new MemoryModule()).with(new RedisModule()));
        install(new EventsModule());
        install(new MetricsModule());
        install(new GuardModule());
    }
}
