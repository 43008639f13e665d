package dev.pjs;

import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Part;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import dev.pjs.frame.PlanSettings;
import dev.pjs.frame.Update;
import dev.pjs.internal.Internal;
import dev.pjs.priority.InvalidRuleException;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Turns JSON into frames: a skeleton, then what matters, then the rest.
 *
 * <pre>{@code
 * Pjs pjs = Pjs.of("$.id=critical", "$.items[0:20]=high", "$..reviews=low");
 * Plan plan = pjs.plan(jsonBytes);
 *
 * plan.writeTo(outputStream);                // NDJSON, or
 * for (Frame frame : plan) { ... }           // one at a time, or
 * plan.publisher().subscribe(subscriber);    // on demand
 * }</pre>
 *
 * <p>A {@code Pjs} and a {@link Plan} are immutable: make each once and share it. {@link dev.pjs.frame.Reassembler} is
 * the other end.
 */
public final class Pjs {
    private final List<Rule> rules;
    private final PriorityStrategy strategy;
    private final int frameBytes;
    private final Encoding encoding;
    private final Limits limits;
    private final Part part;

    private Pjs(Builder builder) {
        this.rules = List.copyOf(builder.rules);
        this.strategy = builder.strategy;
        this.frameBytes = builder.frameBytes;
        this.encoding = builder.encoding;
        this.limits = builder.limits;
        this.part = builder.part;
    }

    /**
     * These rules, each {@code SELECTOR=PRIORITY}, and the {@code auto} strategy for what they do not cover.
     *
     * @throws InvalidRuleException if a rule cannot be read
     */
    public static Pjs of(String... rules) {
        Builder builder = builder();
        for (String rule : rules) {
            builder.rule(rule);
        }
        return builder.build();
    }

    /** For another strategy, frame size, encoding, limits or a part. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Checks and plans a JSON text in UTF-8, UTF-16 or UTF-32. Whatever is wrong with it is thrown here, before any frame
     * is sent.
     *
     * @throws InvalidJsonException if it is not JSON
     * @throws LimitExceededException if it is too large or too deep
     */
    public Plan plan(byte[] json) {
        return Plan.of(part.cut(Document.of(json, limits)), rules, strategy, frameBytes, encoding);
    }

    /** As {@link #plan(byte[])}, after reading the stream to its end. Leaves it open. */
    public Plan plan(InputStream json) throws IOException {
        return Plan.of(part.cut(Document.read(json, limits)), rules, strategy, frameBytes, encoding);
    }

    /** Plans a document that has been indexed already. Plans of one document share its bytes. */
    public Plan plan(Document document) {
        limits.checkSize(document.size());
        limits.checkDepth(document.depth());
        return Plan.of(part.cut(document), rules, strategy, frameBytes, encoding);
    }

    /** Plans a draft in which nothing is late, or else throws {@link IllegalArgumentException}. */
    public Plan plan(Draft draft) {
        draft.whole().ifPresent(document -> limits.checkSize(document.size()));
        draft.whole().ifPresent(document -> limits.checkDepth(document.depth()));
        return Plan.of(draft, part, rules, strategy, frameBytes, encoding);
    }

    /**
     * The frames that turn one version of a document into another: edits, or a whole load where that is smaller. With a
     * {@linkplain Builder#part part}, that part of each version is compared.
     *
     * @throws IllegalArgumentException if the encoding is {@link Encoding#JSON_PATCH}, which has no updates
     * @throws LimitExceededException if the next version is too large or too deep
     */
    public Update update(Document base, Document next) {
        limits.checkSize(next.size());
        limits.checkDepth(next.depth());
        return Update.of(partOfBase(base), part.cut(next), rules, strategy, frameBytes, encoding);
    }

    private @Nullable Document partOfBase(Document base) {
        try {
            return part.cut(base).document();
        } catch (PartNotFoundException | IllegalArgumentException noSuchPart) {
            return null;
        }
    }

    /**
     * Streams a document of which some values come later, to one reader.
     *
     * @throws IllegalArgumentException if the encoding is {@link Encoding#JSON_PATCH}, which cannot grow a string
     */
    public LiveStream stream(Draft draft) {
        return LiveStream.of(draft, part, rules, strategy, frameBytes, encoding, limits);
    }

    /** These settings as a value, without the limits. */
    @Internal
    public PlanSettings settings() {
        return new PlanSettings(part, rules, strategy, frameBytes, encoding);
    }

    /** Collects the settings of a {@link Pjs}. Each method refuses a bad value at once. */
    public static final class Builder {
        private final List<Rule> rules = new ArrayList<>();
        private PriorityStrategy strategy = PriorityStrategy.auto();
        private int frameBytes = Plan.DEFAULT_FRAME_BYTES;
        private Encoding encoding = Encoding.PLAIN;
        private Limits limits = Limits.DEFAULT;
        private Part part = Part.WHOLE;

        private Builder() {}

        /** Adds a rule, {@code SELECTOR=PRIORITY}. It wins over those added before. */
        public Builder rule(String rule) {
            rules.add(Rule.parse(rule));
            return this;
        }

        /** Adds rules in order. */
        public Builder rules(List<Rule> more) {
            rules.addAll(List.copyOf(more));
            return this;
        }

        /** Sets the strategy for what no rule covers. The default is {@link PriorityStrategy#auto}. */
        public Builder strategy(PriorityStrategy value) {
            strategy = Objects.requireNonNull(value, "strategy");
            return this;
        }

        /** Sets the most bytes of data in a frame, from 1024 to 1048576. The default is 16384. */
        public Builder frameBytes(int value) {
            frameBytes = Plan.checkFrameBytes(value);
            return this;
        }

        /** Sets how patches are written. The default is {@link Encoding#PLAIN}. */
        public Builder encoding(Encoding value) {
            encoding = Objects.requireNonNull(value, "encoding");
            return this;
        }

        /** Sets how large and deep a document may be. The default is {@link Limits#DEFAULT}. */
        public Builder limits(Limits value) {
            limits = Objects.requireNonNull(value, "limits");
            return this;
        }

        /**
         * Sends only this part of each document, as a document of its own. Rules are still written from the root of the
         * whole, and late values outside the part are never computed. Where the place is missing, planning throws {@link
         * dev.pjs.document.PartNotFoundException}. The default is {@link Part#WHOLE}.
         */
        public Builder part(Part value) {
            part = Objects.requireNonNull(value, "part");
            return this;
        }

        /** The finished, immutable settings. */
        public Pjs build() {
            return new Pjs(this);
        }
    }
}
