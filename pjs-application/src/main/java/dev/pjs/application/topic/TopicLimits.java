package dev.pjs.application.topic;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;

/** How many topics a {@link TopicStore} may hold, how many bytes, and the errors for more. */
public record TopicLimits(Settings settings) {
    /** What a topic counts for besides its text and its options. */
    private static final int OVERHEAD_BYTES = 512;

    public int maxCount() {
        return settings.get(Setting.TOPICS_MAX_COUNT);
    }

    public long maxBytes() {
        return settings.get(Setting.TOPICS_MEMORY);
    }

    /** What a topic counts for, without its options. Throws a 413 if it would not fit in an empty store. */
    public long weigh(Document document) {
        long weight = (long) document.size() + OVERHEAD_BYTES;
        if (weight > maxBytes()) {
            throw new Problem(413, "too_large", settings.refusal(Setting.TOPICS_MEMORY, "the topic is too large"));
        }
        return weight;
    }

    public Problem tooMany() {
        return full(Setting.TOPICS_MAX_COUNT, "there are too many topics");
    }

    public Problem tooManyBytes() {
        return full(Setting.TOPICS_MEMORY, "the topics are too large together");
    }

    /** Not a 503, since waiting does not help: someone has to delete a topic. */
    private Problem full(Setting<? extends Number> setting, String what) {
        return new Problem(507, "topics_full", settings.refusal(setting, what));
    }
}
