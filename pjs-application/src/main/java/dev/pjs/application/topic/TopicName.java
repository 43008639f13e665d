package dev.pjs.application.topic;

import dev.pjs.application.request.Problem;
import java.util.regex.Pattern;

/** The name of a topic, which needs no escaping in a URL or a key. A bad one is a {@link Problem} of status 400. */
public record TopicName(String value) {
    private static final Pattern SYNTAX = Pattern.compile("\\w[\\w.:-]{0,127}");

    public TopicName {
        if (!SYNTAX.matcher(value).matches()) {
            throw Problem.badRequest("topic: '" + value
                    + "' (expected 1 to 128 letters, digits or characters of _.:-, and none of .:- first)");
        }
    }

    /** The key under which the topic's old versions are kept. */
    String resource() {
        return "topic:" + value;
    }

    @Override
    public String toString() {
        return value;
    }
}
