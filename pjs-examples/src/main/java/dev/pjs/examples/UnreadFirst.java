package dev.pjs.examples;

import dev.pjs.document.Node;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;

/** A strategy that looks at values, which no rule can: the unread messages of an inbox go first. */
public final class UnreadFirst implements PriorityStrategy {
    @Override
    public void rank(Node root, Marker marker) {
        Node messages = root.member("messages");
        if (messages == null) {
            return;
        }
        marker.mark(messages, Priority.LOW, "read already");
        for (Node message : messages.children()) {
            Node unread = message.member("unread");
            if (unread != null && unread.text().equals("true")) {
                marker.mark(message, Priority.HIGH, "unread");
            }
        }
    }
}
