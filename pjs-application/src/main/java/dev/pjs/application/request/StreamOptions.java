package dev.pjs.application.request;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.document.Part;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.LiveStream;
import dev.pjs.frame.Plan;
import dev.pjs.frame.PlanSettings;
import dev.pjs.frame.ResumePoint;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import dev.pjs.topic.VersionStore;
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
    public static final StreamOptions NONE = new StreamOptions(
            new PlanOptions(List.of(), null, null, null, Part.WHOLE), VersionOptions.NONE, null, null, null);

    /** How the event id of a watch's {@code complete} ends, after the version. */
    private static final String HELD = ":held";

    /** The options that determine the plan. The other options only select some of its frames. */
    private record PlanOptions(
            List<Rule> rules,
            @Nullable PriorityStrategy strategy,
            @Nullable Integer frameBytes,
            @Nullable Encoding encoding,
            Part part) {
        PlanOptions with(List<Rule> otherRules, Part otherPart) {
            return new PlanOptions(otherRules, strategy, frameBytes, encoding, otherPart);
        }
    }

    private final PlanOptions planOptions;
    private final VersionOptions versions;
    private final @Nullable Priority minPriority;
    private final @Nullable Integer maxPatches;
    private final @Nullable String after;

    private StreamOptions(
            PlanOptions planOptions,
            VersionOptions versions,
            @Nullable Priority minPriority,
            @Nullable Integer maxPatches,
            @Nullable String after) {
        this.planOptions = planOptions;
        this.versions = versions;
        this.minPriority = minPriority;
        this.maxPatches = maxPatches;
        this.after = after;
    }

    /**
     * Reads the options of an HTTP request. Parameters that are not stream options are ignored. {@code pjs_NAME} wins
     * over the plain name, except that the rules of both add up. To leave the plain names to the application, pass
     * {@link Query#prefixedOptionsOnly}. The options {@code since}, {@code watch}, {@code at}, {@code rows} and
     * {@code of} have only their {@code pjs_} names here.
     *
     * @param lastEventId the {@code Last-Event-ID} header. It wins over {@code after}, because a reconnecting {@code
     *     EventSource} repeats its first URL.
     */
    public static StreamOptions of(Query query, @Nullable String lastEventId, Settings settings) {
        return read(
                        query::option,
                        name -> query.last(Query.OPTION_PREFIX + name),
                        query.options("rule"),
                        "priority",
                        settings)
                .withLastEventId(lastEventId);
    }

    /** As {@link #of(Query, String, Settings)}, on one of the server's own routes, where every option has its plain name. */
    @Internal
    public static StreamOptions ofOwnRoute(Query query, @Nullable String lastEventId, Settings settings) {
        return read(query::option, query::option, query.options("rule"), "priority", settings)
                .withLastEventId(lastEventId);
    }

    /** Reads the {@code options} of a message: the query names, but with {@code rules} as a list. */
    @Internal
    public static StreamOptions of(Members message, Settings settings) {
        Members options = message.asOptions();
        options.only(
                "rules",
                "strategy",
                "frame_bytes",
                "priority",
                "max_frames",
                "encoding",
                "after",
                "since",
                "watch",
                "at",
                "rows",
                "of");
        List<String> rules = Stream.concat(message.texts("rules").stream(), message.texts("pjs_rules").stream())
                .toList();
        return read(options::text, options::textOrFlag, rules, "priority", settings);
    }

    /** Reads the options next to the {@code data} member of a posted stream. */
    @Internal
    public static StreamOptions ofPosted(Members body, Settings settings) {
        body.only("data", "schema", "priority_threshold", "max_frames", "rules", "strategy", "frame_bytes", "encoding");
        return read(body::text, name -> Optional.empty(), body.texts("rules"), "priority_threshold", settings);
    }

    /** Reads only {@code rule} and {@code strategy}. Empty if the query has neither. */
    @Internal
    public static Optional<StreamOptions> ofRanking(Query query, Settings settings) {
        Optional<String> strategy = query.option("strategy");
        List<String> rules = query.options("rule");
        Function<String, Optional<String>> given = name -> strategy.filter(text -> name.equals("strategy"));
        return strategy.isEmpty() && rules.isEmpty()
                ? Optional.empty()
                : Optional.of(read(given, given, rules, "priority", settings));
    }

    /** {@code givenSelection} gives the options that select a version or a part. */
    private static StreamOptions read(
            Function<String, Optional<String>> given,
            Function<String, Optional<String>> givenSelection,
            List<String> ruleTexts,
            String threshold,
            Settings settings) {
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
                        given.apply("encoding").map(Encoding::named).orElse(null),
                        partOf(givenSelection)),
                VersionOptions.read(givenSelection),
                given.apply(threshold).map(Priority::parse).orElse(null),
                given.apply("max_frames")
                        .map(text -> Members.count("max_frames", text))
                        .orElse(null),
                null));
        return given.apply("after").map(options::resuming).orElse(options).checked();
    }

    private static Part partOf(Function<String, Optional<String>> given) {
        Part place = given.apply("at").map(Part::at).orElse(Part.WHOLE);
        return given.apply("rows").map(place::rows).orElse(place);
    }

    private StreamOptions withLastEventId(@Nullable String id) {
        if (id == null || id.isEmpty()) {
            return this;
        } else if (!id.endsWith(HELD)) {
            return resuming(id);
        }
        VersionOptions held = versions.holding(id.substring(0, id.length() - HELD.length()));
        return new StreamOptions(planOptions, held, minPriority, maxPatches, null).checked();
    }

    /** Refuses a version together with what would cut its load short, or cannot be edited. */
    private StreamOptions checked() {
        String conflict = minPriority != null
                ? "priority"
                : maxPatches != null ? "max_frames" : encoding() == Encoding.JSON_PATCH ? "encoding=json-patch" : null;
        if (isVersioned() && conflict != null) {
            throw Problem.badRequest(conflict + ": not with since or watch (to follow a part, give at or rows)");
        }
        return this;
    }

    /** These options with another resume point, or with none. */
    @Internal
    public StreamOptions resuming(@Nullable String point) {
        StreamOptions options = new StreamOptions(planOptions, versions, minPriority, maxPatches, point);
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
                        planOptions.encoding != null ? planOptions.encoding : defaults.planOptions.encoding,
                        planOptions.part),
                versions,
                minPriority != null ? minPriority : defaults.minPriority,
                maxPatches != null ? maxPatches : defaults.maxPatches,
                after);
    }

    /** These options, with their rules after some that were set for the document. */
    public StreamOptions withRulesFirst(List<Rule> earlier) {
        List<Rule> rules =
                Stream.concat(earlier.stream(), planOptions.rules.stream()).toList();
        return new StreamOptions(planOptions.with(rules, planOptions.part), versions, minPriority, maxPatches, after);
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

    /** These options for the whole document that their part is of. */
    @Internal
    public StreamOptions withoutPart() {
        return new StreamOptions(
                planOptions.with(planOptions.rules, Part.WHOLE), versions, minPriority, maxPatches, after);
    }

    /** These options without any that names a version or a part. */
    @Internal
    public StreamOptions wholeLoad() {
        return new StreamOptions(withoutPart().planOptions, VersionOptions.NONE, minPriority, maxPatches, after);
    }

    /** The same part, and no other option. */
    @Internal
    public StreamOptions partOnly() {
        return new StreamOptions(NONE.planOptions.with(List.of(), part()), VersionOptions.NONE, null, null, null);
    }

    /** The part that {@code at} and {@code rows} ask for. */
    public Part part() {
        return planOptions.part;
    }

    /** Whether less than the whole document is asked for. */
    @Internal
    public boolean hasPart() {
        return !part().isWhole();
    }

    /** Whether the client wants a version, by {@code since} or {@code watch}. */
    @Internal
    public boolean isVersioned() {
        return versions.since() != null;
    }

    /** The version that the client holds, which is {@code 0} if it holds none. */
    @Internal
    public String since() {
        return Objects.requireNonNullElse(versions.since(), VersionStore.NO_VERSION);
    }

    /** Whether the stream is to stay open for later versions. */
    @Internal
    public boolean watches() {
        return versions.watch();
    }

    /** The id or version that {@code of} names. */
    @Internal
    public Optional<String> sameContentAs() {
        return Optional.ofNullable(versions.of());
    }

    /** All that decides the frames, with defaults for what was not given. */
    @Internal
    public PlanSettings planSettings() {
        return new PlanSettings(part(), planOptions.rules, strategy(), frameBytes(), encoding());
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

    /** Plans a document, or its {@link #part}. {@link #window} then picks the frames that were asked for. */
    public Plan plan(Document document) {
        return Plan.of(
                orBadRequest(() -> part().cut(document)), planOptions.rules, strategy(), frameBytes(), encoding());
    }

    /** As {@link #plan(Document)}, for a draft in which nothing is late. */
    public Plan plan(Draft draft) {
        return Plan.of(draft, part(), planOptions.rules, strategy(), frameBytes(), encoding());
    }

    /** Streams a document with late values. Such a stream has no id, so a request to resume gets it from the start. */
    public LiveStream stream(Draft draft, Limits limits) {
        return orBadRequest(() ->
                        LiveStream.of(draft, part(), planOptions.rules, strategy(), frameBytes(), encoding(), limits))
                .minPriority(minPriority())
                .maxPatches(Objects.requireNonNullElse(maxPatches, Integer.MAX_VALUE));
    }

    /**
     * Selects the frames of a plan that these options ask for: by priority, by count, and after the resume point. With
     * {@code since}, its {@code complete} has the version.
     */
    public Plan window(Plan plan) {
        Plan wanted = (isVersioned() ? plan.versioned() : plan)
                .minPriority(minPriority())
                .maxPatches(Objects.requireNonNullElse(maxPatches, Integer.MAX_VALUE));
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
        } catch (PartNotFoundException missing) {
            throw Problem.of(missing);
        } catch (IllegalArgumentException bad) {
            throw Problem.badRequest(String.valueOf(bad.getMessage()));
        }
    }
}
