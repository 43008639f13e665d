package dev.pjs.application.session;

import dev.pjs.session.Event;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * The port for publishing events. Thread-safe. A subscriber that is slow or throws does not affect publishers or other
 * subscribers.
 */
public interface EventBus {

    /** Hands an event to its subscribers without waiting for them. */
    void publish(Event event);

    /**
     * Subscribes to one type of event and its subtypes. {@code SessionEvent.class} covers every event that is stored,
     * which excludes {@code FrameGenerated}. Events arrive one at a time; a subscriber that falls too far behind misses
     * some.
     */
    <E extends Event> Subscription subscribe(Class<E> type, Consumer<? super E> subscriber);

    /** Whether this type of event has a subscriber. Lets a publisher skip creating frequent events. */
    boolean isWanted(Class<? extends Event> type);

    /**
     * Waits up to a timeout for subscribers to process queued events, then ends all subscriptions. Returns whether they
     * all finished.
     */
    boolean drain(Duration timeout) throws InterruptedException;
}
