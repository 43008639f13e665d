package dev.pjs.application.request;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import dev.pjs.frame.ResumePoint;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The validated stream options of one request. An option that was not given can be filled in by {@link #over}.
 * Immutable. A bad option is a {@link Problem} of status 400, or an exception that {@link Problem#of} turns into one.
 */
public final class StreamOptions {
    /** No option given. */
    public static final StreamOptions NONE =
            new StreamOptions(new PlanOptions(List.of(), null, null, null), null, null, null);

    /** The options that determine the plan. The other options only select some of its frames. */
    private record PlanOptions(
            List<Rule> rules,
            @Nullable PriorityStrategy strategy,
            @Nullable Integer frameBytes,
            @Nullable Encoding encoding) {}

    private final PlanOptions planOptions;
    private final @Nullable Priority minPriority;
    private final @Nullable Integer maxPatches;
    private final @Nullable String after;

    private StreamOptions(
            PlanOptions planOptions,
            @Nullable Priority minPriority,
            @Nullable Integer maxPatches,
            @Nullable String after) {
        this.planOptions = planOptions;
        this.minPriority = minPriority;
        this.maxPatches = maxPatches;
        this.after = after;
    }

    /**
     * Reads the options of an HTTP request. Parameters that are not stream options are ignored. {@code pjs_NAME} wins
     * over the plain name, except that the rules of both add up. To leave the plain names to the application, pass
     * {@link Query#prefixedOptionsOnly}.
     *
     * @param lastEventId the {@code Last-Event-ID} header. It wins over {@code after}, because a reconnecting {@code
     *     EventSource} repeats its first URL.
     */
    public static StreamOptions of(Query query, @Nullable String lastEventId, Settings settings) {
        StreamOptions options = read(query::option, query.options("rule"), "priority", settings);
        return lastEventId == null || lastEventId.isEmpty() ? options : options.resuming(lastEventId);
    }

    /** Reads the {@code options} of a message: the query names, but with {@code rules} as a list. */
    @Internal
    public static StreamOptions of(Members message, Settings settings) {
        Members options = message.asOptions();
        options.only("rules", "strategy", "frame_bytes", "priority", "max_frames", "encoding", "after");
        List<String> rules = Stream.concat(message.texts("rules").stream(), message.texts("pjs_rules").stream())
                .toList();
        return read(options::text, rules, "priority", settings);
    }

    /** Reads the options next to the {@code data} member of a posted stream. */
    @Internal
    public static StreamOptions ofPosted(Members body, Settings settings) {
        body.only("data", "schema", "priority_threshold", "max_frames", "rules", "strategy", "frame_bytes", "encoding");
        return read(body::text, body.texts("rules"), "priority_threshold", settings);
    }

    private static StreamOptions read(
            Function<String, Optional<String>> given, List<String> ruleTexts, String threshold, Settings settings) {
        if (ruleTexts.size() > settings.get(Setting.MAX_RULES)) {
            throw settings.exceeded(Setting.MAX_RULES, "the request has too many rules");
        }
        List<Rule> rules = ruleTexts.stream().map(Rule::parse).toList();
        StreamOptions options = orBadRequest(() -> new StreamOptions(
                new PlanOptions(
                        rules,
                        given.apply("strategy").map(PriorityStrategy::named).orElse(null),
                        given.apply("frame_bytes")
                                .map(text -> Plan.checkFrameBytes(Members.count("frame_bytes", text)))
                                .orElse(null),
                        given.apply("encoding").map(Encoding::named).orElse(null)),
                given.apply(threshold).map(Priority::parse).orElse(null),
                given.apply("max_frames")
                        .map(text -> Members.count("max_frames", text))
                        .orElse(null),
                null));
        return given.apply("after").map(options::resuming).orElse(options);
    }

    /** These options with another resume point, or with none. */
    @Internal
    public StreamOptions resuming(@Nullable String point) {
        StreamOptions options = new StreamOptions(planOptions, minPriority, maxPatches, point);
        options.resumePoint();
        return options;
    }

    /** These options, with defaults for those not given. The default rules come first, so these win. */
    public StreamOptions over(StreamOptions defaults) {
        return new StreamOptions(
                new PlanOptions(
                        withRulesFirst(defaults.planOptions.rules).planOptions.rules,
                        planOptions.strategy != null ? planOptions.strategy : defaults.planOptions.strategy,
                        planOptions.frameBytes != null ? planOptions.frameBytes : defaults.planOptions.frameBytes,
                        planOptions.encoding != null ? planOptions.encoding : defaults.planOptions.encoding),
                minPriority != null ? minPriority : defaults.minPriority,
                maxPatches != null ? maxPatches : defaults.maxPatches,
                after);
    }

    /** These options, with their rules after some that were set for the document. */
    public StreamOptions withRulesFirst(List<Rule> earlier) {
        List<Rule> rules =
                Stream.concat(earlier.stream(), planOptions.rules.stream()).toList();
        return new StreamOptions(
                new PlanOptions(rules, planOptions.strategy, planOptions.frameBytes, planOptions.encoding),
                minPriority,
                maxPatches,
                after);
    }

    /** The options that were given, except {@code after}, in the form that {@link #ofPosted} reads. */
    @Internal
    public Json toPosted() {
        Json json = Json.object().with("rules", planOptions.rules);
        Optional.ofNullable(planOptions.strategy).ifPresent(value -> json.with("strategy", value));
        Optional.ofNullable(planOptions.frameBytes).ifPresent(value -> json.with("frame_bytes", value));
        Optional.ofNullable(planOptions.encoding).ifPresent(value -> json.with("encoding", value));
        Optional.ofNullable(minPriority).ifPresent(value -> json.with("priority_threshold", value.value()));
        Optional.ofNullable(maxPatches).ifPresent(value -> json.with("max_frames", value));
        return json;
    }

    /** The rules, in order. */
    public List<Rule> rules() {
        return planOptions.rules;
    }

    /** The lowest priority that is wanted. */
    public Priority minPriority() {
        return Objects.requireNonNullElse(minPriority, Priority.MIN);
    }

    /** The resume point, as the client sent it. */
    @Internal
    public Optional<String> after() {
        return Optional.ofNullable(after);
    }

    /** Whether the request resumes at all. */
    public boolean resumes() {
        return after != null;
    }

    /**
     * Whether the request resumes from {@code ID:end}. Over HTTP the answer is 204, which stops an {@code EventSource}.
     */
    public boolean resumesFromEnd() {
        return after != null && after.endsWith(":end");
    }

    /** A cache key that is equal for all options that give a document the same full plan. */
    @Internal
    public Object planKey() {
        return planOptions;
    }

    /** Plans a whole document. {@link #window} then picks the frames that were asked for. */
    public Plan plan(Document document) {
        return Plan.of(document, planOptions.rules, strategy(), frameBytes(), encoding());
    }

    /** As {@link #plan(Document)}, for a draft in which nothing is late. */
    public Plan plan(Draft draft) {
        return Plan.of(draft, planOptions.rules, strategy(), frameBytes(), encoding());
    }

    /** Streams a document with late values. Such a stream has no id, so a request to resume gets it from the start. */
    public LiveStream stream(Draft draft, Limits limits) {
        return orBadRequest(() -> LiveStream.of(draft, planOptions.rules, strategy(), frameBytes(), encoding(), limits))
                .minPriority(minPriority())
                .maxPatches(Objects.requireNonNullElse(maxPatches, Integer.MAX_VALUE));
    }

    /** Selects the frames of a plan that these options ask for: by priority, by count, and after the resume point. */
    public Plan window(Plan plan) {
        Plan wanted =
                plan.minPriority(minPriority()).maxPatches(Objects.requireNonNullElse(maxPatches, Integer.MAX_VALUE));
        return resumePoint()
                .map(point -> orBadRequest(() -> wanted.after(point)))
                .orElse(wanted);
    }

    private PriorityStrategy strategy() {
        return Objects.requireNonNullElse(planOptions.strategy, PriorityStrategy.auto());
    }

    private int frameBytes() {
        return Objects.requireNonNullElse(planOptions.frameBytes, Plan.DEFAULT_FRAME_BYTES);
    }

    private Encoding encoding() {
        return Objects.requireNonNullElse(planOptions.encoding, Encoding.PLAIN);
    }

    private Optional<ResumePoint> resumePoint() {
        return Optional.ofNullable(after)
                .filter(text -> !resumesFromEnd())
                .map(text -> orBadRequest(() -> ResumePoint.parse(text)));
    }

    private static <T> T orBadRequest(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (IllegalArgumentException bad) {
            throw Problem.badRequest(String.valueOf(bad.getMessage()));
        }
    }
}
