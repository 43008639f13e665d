package dev.pjs.transport.netty.proxy;

import dev.pjs.application.resource.Reservation;
import dev.pjs.application.watch.VersionFeed;
import dev.pjs.topic.Revision;
import dev.pjs.topic.Topic;

/**
 * A watcher's place in a shared poll. The memory for the document that its own request has read stays reserved only
 * until that has been sent, since from then on it reads the poll's.
 */
record ReservingFeed(VersionFeed poll, Reservation ownDocument) implements VersionFeed {
    @Override
    public Topic topic() {
        return poll.topic();
    }

    @Override
    public void offer(Revision revision) {
        poll.offer(revision);
    }

    @Override
    public void onSent() {
        ownDocument.close();
    }

    @Override
    public void close() {
        poll.close();
    }
}
