package dev.pjs.infrastructure.event;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.pjs.application.resource.ResourceEvent;
import dev.pjs.application.session.EventBus;
import dev.pjs.application.session.EventJson;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.internal.Internal;
import dev.pjs.session.SessionEvent;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Binds the {@link EventBus}, and subscribes the webhook to it if {@code webhook.url} is set. */
@Internal
public final class EventsModule extends AbstractModule {
    @Provides
    @Singleton
    static EventBus bus(Settings settings, Clock clock) {
        EventBus bus = new LocalEventBus(settings.get(Setting.EVENT_QUEUE));
        if (!settings.get(Setting.WEBHOOK_URL).isEmpty()) {
            Webhook webhook = new Webhook(settings, clock);
            bus.subscribe(SessionEvent.class, event -> webhook.send(event, EventJson.of(event)));
            // A separate subscription has its own queue. Resource events matter most under load, when session events
            // back up.
            bus.subscribe(ResourceEvent.class, event -> webhook.send(event, event.toJson()));
        }
        return bus;
    }
}
