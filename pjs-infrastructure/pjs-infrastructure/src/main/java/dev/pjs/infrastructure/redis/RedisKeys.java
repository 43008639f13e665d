package dev.pjs.infrastructure.redis;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.topic.TopicName;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import jakarta.inject.Inject;

/**
 * Builds every key and channel name. Keys that one script touches share a hash tag (the part in braces), which puts
 * them in one slot of a cluster.
 */
final class RedisKeys {
    private final String prefix;

    @Inject
    RedisKeys(Settings settings) {
        prefix = settings.get(Setting.REDIS_KEY_PREFIX);
        if (!prefix.matches("[\\w.:-]{1,64}")) {
            throw new IllegalArgumentException(
                    "redis.key_prefix: '" + prefix + "' (expected 1 to 64 letters, digits or characters of _.:-)");
        }
    }

    /** A session's state, and its events. */
    String[] session(SessionId id) {
        return new String[] {key(id, "state"), key(id, "events")};
    }

    String document(StreamId id) {
        return key(id, "document");
    }

    /** In the order that {@code quota.lua} takes them. */
    String[] quota(String name) {
        return new String[] {key(name, "totals"), key(name, "weights"), key(name, "held"), key(name, "spare")};
    }

    String topic(TopicName name) {
        return key("topics", "topic:" + name);
    }

    String topicIndex() {
        return key("topics", "index");
    }

    /** The channel that names each session and topic that has changed. */
    String changes() {
        return prefix + ":changes";
    }

    /** A key that never exists. */
    String probe() {
        return prefix + ":probe";
    }

    private String key(Object tag, String part) {
        return prefix + ":{" + tag + "}:" + part;
    }
}
