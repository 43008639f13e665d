package dev.pjs.infrastructure.event;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.multibindings.OptionalBinder;
import dev.pjs.application.resource.ResourceEvent;
import dev.pjs.application.session.EventBus;
import dev.pjs.application.session.EventJson;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.internal.Internal;
import dev.pjs.session.SessionEvent;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;

/** Binds the {@link EventBus}, and subscribes the webhook to it if {@code webhook.url} is set. */
@Internal
public final class EventsModule extends AbstractModule {
    @Override
    protected void configure() {
        OptionalBinder.newOptionalBinder(binder(), MeterRegistry.class);
    }

    @Provides
    @Singleton
    static EventBus bus(Settings settings, Clock clock, Optional<MeterRegistry> registry) {
        MeterRegistry meters = registry.orElseGet(SimpleMeterRegistry::new);
        EventBus bus = new LocalEventBus(settings.get(Setting.EVENT_QUEUE), meters);
        if (!settings.get(Setting.WEBHOOK_URL).isEmpty()) {
            Webhook webhook = new Webhook(settings, clock, time -> Thread.sleep(time.toMillis()), meters);
            bus.subscribe(SessionEvent.class, event -> webhook.send(event, EventJson.of(event)));
            // A separate subscription has its own queue. Resource events matter most under load, when session events
            // back up.
            bus.subscribe(ResourceEvent.class, event -> webhook.send(event, event.toJson()));
        }
        return bus;
    }
}
