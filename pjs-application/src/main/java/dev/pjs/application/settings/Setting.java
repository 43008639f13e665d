package dev.pjs.application.settings;

import dev.pjs.document.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;

/**
 * One setting: its name, its default and how its text is read. The constants are all that there are.
 *
 * @param <T> the type of its value
 */
public final class Setting<T> {
    private static final List<Setting<?>> ALL = new ArrayList<>();
    private static final long HEAP = Runtime.getRuntime().maxMemory();

    public static final Setting<String> HOST = new Setting<>("host", "127.0.0.1", Parsers::nonEmpty);
    public static final Setting<Integer> PORT = new Setting<>("port", "3000", Parsers.integer(0, 65_535));
    public static final Setting<String> DIRECTORY = text("directory");
    public static final Setting<String> TLS_CERTIFICATE = text("tls.certificate");
    public static final Setting<String> TLS_KEY = text("tls.key");
    public static final Setting<Boolean> COMPRESSION = flag("compression", true);
    public static final Setting<Boolean> DEMO = flag("demo", true);
    public static final Setting<Boolean> ACCESS_LOG = flag("access_log", true);
    public static final Setting<String> LOG_FORMAT = new Setting<>("log_format", "text", Parsers.oneOf("text", "json"));
    public static final Setting<Boolean> SESSIONS = flag("sessions", true);
    public static final Setting<String> CACHE_CONTROL = new Setting<>("cache_control", "", Parsers::cacheControl);
    public static final Setting<Duration> SHUTDOWN_DELAY =
            new Setting<>("shutdown_delay", "0s", Parsers::durationOrZero);
    public static final Setting<Duration> SHUTDOWN_GRACE = duration("shutdown_grace", "10s");

    public static final Setting<List<String>> API_KEYS = new Setting<>("api_keys", "", Parsers::keys);
    public static final Setting<List<String>> PUBLISH_KEYS = new Setting<>("publish_keys", "", Parsers::keys);
    public static final Setting<Boolean> ALLOW_PUBLISH = flag("allow_publish", false);
    public static final Setting<Duration> TICKET_LIFETIME = duration("ticket_lifetime", "10m");
    public static final Setting<Boolean> ALLOW_PUBLIC_WITHOUT_KEY = flag("allow_public_without_key", false);
    public static final Setting<List<String>> ALLOWED_HOSTS = new Setting<>("allowed_hosts", "", Parsers::hosts);
    public static final Setting<List<String>> CORS_ORIGINS = new Setting<>("cors.origins", "", Parsers::origins);
    public static final Setting<Boolean> TRUST_FORWARDED_FOR = flag("trust_forwarded_for", false);
    public static final Setting<Integer> RATE_PER_SECOND = count("rate_limit.per_second", 5000);
    public static final Setting<Integer> RATE_BURST = count("rate_limit.burst", 20_000);

    public static final Setting<Integer> MAX_DOCUMENT_BYTES =
            new Setting<>("max_document_bytes", "256MiB", text -> Math.toIntExact(Parsers.bytes(text, 1000 << 20)));
    public static final Setting<Integer> MAX_BODY_BYTES =
            new Setting<>("max_body_bytes", "32MiB", text -> Math.toIntExact(Parsers.bytes(text, 1000 << 20)));
    public static final Setting<Integer> MAX_RECORD_BYTES =
            new Setting<>("max_record_bytes", "16MiB", text -> Math.toIntExact(Parsers.bytes(text, 500 << 20)));
    public static final Setting<Integer> MAX_EXPORTS = count("max_exports", 64);
    public static final Setting<Integer> MAX_DEPTH =
            new Setting<>("max_depth", String.valueOf(Limits.DEFAULT.maxDepth()), Parsers.integer(1, 9000));
    public static final Setting<Integer> MAX_RULES = count("max_rules", 256);
    public static final Setting<Duration> STALL_TIMEOUT = duration("stall_timeout", "30s");
    public static final Setting<Duration> LATE_TIMEOUT = duration("late_timeout", "30s");
    public static final Setting<Duration> HEARTBEAT = duration("heartbeat", "15s");
    public static final Setting<Duration> WATCH_LIFETIME = duration("watch.lifetime", "15m");
    public static final Setting<Duration> WATCH_POLL_INTERVAL = duration("watch.poll_interval", "1s");
    public static final Setting<Duration> WATCH_FILE_INTERVAL = duration("watch.file_interval", "100ms");
    public static final Setting<Long> DOCUMENT_MEMORY = memory("document_memory", HEAP / 4);
    public static final Setting<Long> VERSION_MEMORY = memory("version_memory", HEAP / 8);
    public static final Setting<Long> UPLOAD_MEMORY = memory("upload_memory", HEAP / 8);
    public static final Setting<Long> COMPRESSION_MEMORY = memory("compression_memory", HEAP / 16);
    public static final Setting<Long> SESSION_MEMORY = memory("session_memory", HEAP / 16);
    public static final Setting<Integer> MAX_CONNECTIONS = count("max_connections", 10_000);
    public static final Setting<Integer> MAX_STREAMS_PER_CONNECTION = count("max_streams_per_connection", 128);
    public static final Setting<Integer> MAX_STREAMS_PER_SESSION = count("max_streams_per_session", 100);
    public static final Setting<Duration> MAX_SESSION_TIMEOUT = duration("max_session_timeout", "24h");

    public static final Setting<Integer> TOPICS_MAX_COUNT = count("topics.max_count", 1000);
    public static final Setting<Long> TOPICS_MEMORY = memory("topics.memory", HEAP / 8);

    public static final Setting<Long> SCHEMA_MAX_BYTES = memory("schema.max_bytes", 1 << 20);
    public static final Setting<Integer> SCHEMA_STEPS_PER_BYTE = count("schema.steps_per_byte", 256);
    public static final Setting<Long> SCHEMA_MEMORY = memory("schema.memory", HEAP / 16);
    public static final Setting<Duration> SCHEMA_TIMEOUT = duration("schema.timeout", "30s");

    public static final Setting<LongUnaryOperator> MEMORY_HARD_LIMIT =
            new Setting<>("resource_budget.memory.hard_limit", "100%", Parsers::portion);
    public static final Setting<LongUnaryOperator> MEMORY_SOFT_LIMIT =
            new Setting<>("resource_budget.memory.soft_limit", "80%", Parsers::portion);
    public static final Setting<LongUnaryOperator> MEMORY_GROWTH =
            new Setting<>("resource_budget.memory.growth_per_minute", "25%", Parsers::portion);
    public static final Setting<Duration> MEMORY_WAIT = duration("resource_budget.memory.wait", "5s");
    public static final Setting<Long> DISK_MIN_FREE = memory("resource_budget.disk.min_free", 100_000_000);
    public static final Setting<Long> DISK_RESERVE = memory("resource_budget.disk.reserve", 16_000_000);
    public static final Setting<Double> CPU_HIGH = fraction("resource_budget.cpu.high", "0.85");
    public static final Setting<Double> CPU_CRITICAL = fraction("resource_budget.cpu.critical", "0.95");
    public static final Setting<Boolean> CPU_THROTTLE = flag("resource_budget.cpu.throttle", false);
    public static final Setting<Double> MEMORY_REDUCED = fraction("degradation.memory.reduced", "70%");
    public static final Setting<Double> MEMORY_MINIMAL = fraction("degradation.memory.minimal", "85%");
    public static final Setting<Double> MEMORY_EMERGENCY = fraction("degradation.memory.emergency", "95%");
    public static final Setting<Long> DISK_REDUCED = memory("degradation.disk.reduced", 1_000_000_000);
    public static final Setting<Long> DISK_MINIMAL = memory("degradation.disk.minimal", 500_000_000);
    public static final Setting<Long> DISK_EMERGENCY = memory("degradation.disk.emergency", 100_000_000);
    public static final Setting<Double> HYSTERESIS = fraction("degradation.hysteresis", "5%");
    public static final Setting<Integer> LARGE_UPLOAD =
            new Setting<>("degradation.large_upload", "1MiB", text -> Math.toIntExact(Parsers.bytes(text, 1000 << 20)));
    public static final Setting<Duration> UPLOAD_WAIT = duration("upload_wait", "20s");

    public static final Setting<String> REDIS_URL = text("redis.url");
    public static final Setting<String> REDIS_PASSWORD = text("redis.password");
    public static final Setting<String> REDIS_TLS_CA = text("redis.tls.ca");
    public static final Setting<String> REDIS_TLS_CERTIFICATE = text("redis.tls.certificate");
    public static final Setting<String> REDIS_TLS_KEY = text("redis.tls.key");
    public static final Setting<String> REDIS_KEY_PREFIX = new Setting<>("redis.key_prefix", "pjs", text -> text);
    public static final Setting<Duration> REDIS_TIMEOUT = duration("redis.timeout", "1s");
    public static final Setting<Integer> REDIS_MAX_SESSIONS = count("redis.max_sessions", 100_000);
    public static final Setting<Long> REDIS_DOCUMENT_MEMORY = memory("redis.document_memory", 512L << 20);

    public static final Setting<String> UPSTREAM_URL = new Setting<>("upstream.url", "", Parsers::baseUrl);
    public static final Setting<PathRules> UPSTREAM_RULES = new Setting<>("upstream.rules", "", PathRules::new);
    public static final Setting<Boolean> UPSTREAM_PLAIN_OPTIONS = flag("upstream.plain_options", true);
    public static final Setting<Boolean> UPSTREAM_PRESERVE_HOST = flag("upstream.preserve_host", false);
    public static final Setting<List<String>> UPSTREAM_OWN_PARAMETERS =
            new Setting<>("upstream.own_parameters", "", Parsers::list);
    public static final Setting<Boolean> UPSTREAM_REQUIRE_KEY = flag("upstream.require_key", true);
    public static final Setting<String> UPSTREAM_CERTIFICATES = text("upstream.certificates");
    public static final Setting<Duration> UPSTREAM_CONNECT_TIMEOUT = duration("upstream.connect_timeout", "5s");
    public static final Setting<Duration> UPSTREAM_TIMEOUT = duration("upstream.timeout", "60s");
    public static final Setting<Duration> UPSTREAM_STREAM_TIMEOUT = duration("upstream.stream_timeout", "1h");
    public static final Setting<Duration> UPSTREAM_KEEP_ALIVE = duration("upstream.keep_alive", "4s");
    public static final Setting<Integer> UPSTREAM_MAX_REQUESTS = count("upstream.max_requests", 4096);
    public static final Setting<Long> UPSTREAM_MEMORY = memory("upstream.memory", HEAP / 8);

    public static final Setting<String> WEBHOOK_URL = new Setting<>("webhook.url", "", Parsers::url);
    public static final Setting<String> WEBHOOK_SECRET = text("webhook.secret");
    public static final Setting<Integer> WEBHOOK_ATTEMPTS =
            new Setting<>("webhook.attempts", "5", Parsers.integer(1, 20));
    public static final Setting<Duration> WEBHOOK_BACKOFF = duration("webhook.backoff", "500ms");
    public static final Setting<Integer> EVENT_QUEUE = count("event_queue", 4096);

    private final String name;
    private final Function<String, T> parser;
    private final T defaultValue;

    private Setting(String name, String defaultText, Function<String, T> parser) {
        this.name = name;
        this.parser = parser;
        this.defaultValue = parser.apply(defaultText);
        ALL.add(this);
    }

    private static Setting<String> text(String name) {
        return new Setting<>(name, "", text -> text);
    }

    private static Setting<Boolean> flag(String name, boolean on) {
        return new Setting<>(name, String.valueOf(on), Parsers::flag);
    }

    private static Setting<Integer> count(String name, int value) {
        return new Setting<>(name, String.valueOf(value), Parsers.integer(1, 1_000_000_000));
    }

    private static Setting<Duration> duration(String name, String value) {
        return new Setting<>(name, value, Parsers::duration);
    }

    private static Setting<Double> fraction(String name, String value) {
        return new Setting<>(name, value, Parsers::fraction);
    }

    private static Setting<Long> memory(String name, long bytes) {
        return new Setting<>(name, String.valueOf(bytes), text -> Parsers.bytes(text, Long.MAX_VALUE));
    }

    /** Every setting. */
    public static List<Setting<?>> all() {
        return Collections.unmodifiableList(ALL);
    }

    /** The name in a settings file, with a dot for each level. */
    public String name() {
        return name;
    }

    T defaultValue() {
        return defaultValue;
    }

    T parse(String text) {
        try {
            return parser.apply(text.strip());
        } catch (IllegalArgumentException bad) {
            throw new IllegalArgumentException(name + ": " + bad.getMessage(), bad);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
