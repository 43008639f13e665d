package dev.pjs.application.session;

import dev.pjs.session.Event;
import java.time.Duration;
import java.util.function.Consumer;

/** The port that events leave through. Thread-safe. A slow or throwing subscriber harms no publisher and no other subscriber. */
public interface EventBus {

    /** Hands an event to its subscribers without waiting for them. */
    void publish(Event event);

    /**
     * Subscribes to one type of event and its subtypes. {@code SessionEvent.class} gives all that is stored, and not {@code
     * FrameGenerated}. Events come one at a time; a subscriber that falls too far behind misses some.
     */
    <E extends Event> Subscription subscribe(Class<E> type, Consumer<? super E> subscriber);

    /** Whether anyone would get an event of this type, so that a frequent one need not be made in vain. */
    boolean isWanted(Class<? extends Event> type);

    /** Ends all subscriptions, after waiting a while for them to take what is queued. Says whether they all did. */
    boolean drain(Duration patience) throws InterruptedException;
}
