package dev.pjs.priority;

import dev.pjs.document.Node;
import java.util.Locale;

/** The strategies that have a name on the command line and in a query. */
enum BuiltInStrategy implements PriorityStrategy {
    AUTO {
        @Override
        public void rank(Node root, Marker marker) {
            new AutoStrategy(marker).survey(root);
        }
    },
    FLAT {
        @Override
        public void rank(Node root, Marker marker) {
            marker.mark(root, Priority.MEDIUM, "strategy flat");
        }
    };

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
