package dev.pjs.infrastructure.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.topic.Condition;
import dev.pjs.application.topic.DeleteTopic;
import dev.pjs.application.topic.PublishTopic;
import dev.pjs.application.topic.TopicLimits;
import dev.pjs.application.topic.TopicName;
import dev.pjs.application.topic.TopicStore;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Limits;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stores each topic as one hash, beside an index of them all. One script changes both, and a topic's text is written
 * and read in one command, so no node ever sees a mix of two versions.
 */
@Singleton
final class RedisTopicStore implements TopicStore {
    private static final LuaScript CHANGE = new LuaScript("topic");

    /** What the message about a topic begins with. No session's id does. */
    private static final String MESSAGE_PREFIX = "topic:";

    /** The field of the index that holds the weight of all topics. No topic has this name. */
    private static final String TOTAL = "*";

    private final RedisConnection redis;
    private final RedisKeys keys;
    private final ChangeSubscriber changes;
    private final ResourceGuard guard;
    private final TopicLimits limits;

    @Inject
    RedisTopicStore(
            RedisConnection redis, RedisKeys keys, ChangeSubscriber changes, ResourceGuard guard, Settings settings) {
        this.redis = redis;
        this.keys = keys;
        this.changes = changes;
        this.guard = guard;
        this.limits = new TopicLimits(settings);
    }

    @Override
    public void put(PublishTopic command) {
        Document document = command.document();
        long weight = limits.weigh(document);
        byte[] text = new byte[document.size()];
        document.copyTo(0, text, 0, text.length);
        List<Object> content = List.of(
                document.version(),
                document.depth(),
                text,
                command.defaults()
                        .map(StreamOptions::toPosted)
                        .map(Object::toString)
                        .orElse(""),
                StreamOptions.NONE.toPosted(),
                weight,
                limits.maxCount(),
                limits.maxBytes());
        change(command.name(), command.condition(), content);
    }

    @Override
    public boolean remove(DeleteTopic command) {
        return change(command.name(), command.condition(), List.of());
    }

    @Override
    public Optional<Stored> get(TopicName name, @Nullable Document known) {
        return fields(name, "version", "bytes", "options").flatMap(head -> {
            if (known != null && known.version().equals(head.text("version"))) {
                return Optional.of(new Stored(known, StoredDocuments.optionsIn(head)));
            }
            try (Reservation memory = guard.reserve(Estimate.toIndex(head.number("bytes")), "the topic")) {
                // The topic may have changed since, so all its fields are read again with the text.
                Optional<Stored> topic = fields(name, "version", "depth", "options", "text")
                        .map(all -> new Stored(index(name, all), StoredDocuments.optionsIn(all)));
                memory.closeRetaining(
                        topic.map(found -> found.document().footprint()).orElse(0L));
                return topic;
            }
        });
    }

    @Override
    public List<Listing> list() {
        Map<String, byte[]> index = redis.call(commands -> commands.hgetall(keys.topicIndex()));
        return index.entrySet().stream()
                .filter(entry -> !entry.getKey().equals(TOTAL))
                .map(entry -> {
                    String[] words = new String(entry.getValue(), UTF_8).split(" ", -1);
                    return new Listing(new TopicName(entry.getKey()), words[0], Long.parseLong(words[1]));
                })
                .toList();
    }

    @Override
    public void onChange(Consumer<TopicName> listener) {
        changes.onMessage(message -> {
            if (message.startsWith(MESSAGE_PREFIX)) {
                listener.accept(new TopicName(message.substring(MESSAGE_PREFIX.length())));
            }
        });
    }

    /** Stores the content, or removes the topic if there is none. Returns false if there was nothing to remove. */
    private boolean change(TopicName name, Condition condition, List<Object> content) {
        List<Object> arguments = new ArrayList<>(List.of(
                StoredHash.FORMAT,
                name,
                condition.oneOf().map(RedisTopicStore::lines).orElse(""),
                lines(condition.noneOf()),
                keys.changes(),
                MESSAGE_PREFIX + name));
        arguments.addAll(content);
        List<String> reply = CHANGE.run(redis, new String[] {keys.topic(name), keys.topicIndex()}, arguments);
        return switch (reply.get(0)) {
            case "ok" -> true;
            case "missing" -> false;
            case "too_many" -> throw limits.tooMany();
            case "too_many_bytes" -> throw limits.tooManyBytes();
            case "format" -> throw StoredHash.unknownFormat("the topic", reply.get(1));
            default -> throw Condition.failedAt(reply.size() > 1 ? reply.get(1) : null);
        };
    }

    /** A list in the form that the script searches: each item between line feeds, which no header value has. */
    private static String lines(List<String> versions) {
        return '\n' + String.join("\n", versions) + '\n';
    }

    private Optional<StoredHash> fields(TopicName name, String... names) {
        return StoredHash.read(redis, keys.topic(name), "the topic", names);
    }

    /** A node serves what another has accepted, even if its own limits are lower. */
    private static Document index(TopicName name, StoredHash fields) {
        byte[] text = fields.bytes("text");
        Limits accepted = Limits.DEFAULT
                .withMaxDocumentBytes(Math.max(1, text.length))
                .withMaxDepth(Math.max(1, Math.toIntExact(fields.number("depth"))));
        String damaged = "the topic " + name + " is damaged in Redis";
        try {
            Document document = Document.of(text, accepted);
            if (!document.version().equals(fields.text("version"))) {
                throw new IllegalStateException(damaged + ": its version differs");
            }
            return document;
        } catch (InvalidJsonException corrupt) {
            throw new IllegalStateException(damaged, corrupt);
        }
    }
}
