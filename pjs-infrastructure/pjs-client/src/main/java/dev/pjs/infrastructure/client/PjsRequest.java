package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What to load, and how. Immutable, and may be loaded any number of times. */
public final class PjsRequest {
    /** The largest count that a server reads. */
    static final int MAX_FRAMES = 999_999_999;

    final URI url;
    final List<Map.Entry<String, String>> headers;
    final List<String> rules;

    /** The stream options that stay the same in every attempt, by their query names. */
    final Map<String, String> options;

    /** The members of a WebSocket subscription that say what it is for. */
    final Map<String, String> subscription;

    final @Nullable Priority minPriority;
    final @Nullable Integer maxFrames;
    final @Nullable Document body;
    final boolean repeatable;
    final boolean serverSentEvents;
    final BiConsumer<LiveDocument, Frame> listener;

    private PjsRequest(Builder builder) {
        url = builder.url;
        headers = List.copyOf(builder.headers);
        rules = List.copyOf(builder.rules);
        options = new LinkedHashMap<>(builder.options);
        subscription = builder.subscription;
        minPriority = builder.minPriority;
        maxFrames = builder.maxFrames;
        body = builder.body;
        repeatable = builder.repeatable || body == null;
        serverSentEvents = builder.serverSentEvents;
        listener = builder.listener;
    }

    /**
     * Begins a request.
     *
     * @param url {@code http} or {@code https} for a document, {@code ws} or {@code wss} for a server's WebSocket
     */
    public static Builder builder(URI url) {
        return new Builder(url);
    }

    boolean isWebSocket() {
        return url.getScheme().toLowerCase(Locale.ROOT).startsWith("ws");
    }

    /** The URL for error messages. They end up in logs, and the query may hold a credential. */
    String urlWithoutQuery() {
        return url.getScheme() + "://" + url.getRawAuthority() + url.getRawPath();
    }

    /** Collects the parts of a {@link PjsRequest}. Each method refuses a bad value at once. */
    public static final class Builder {
        private final URI url;
        private final List<Map.Entry<String, String>> headers = new ArrayList<>();
        private final List<String> rules = new ArrayList<>();
        private final Map<String, String> options = new LinkedHashMap<>();
        private Map<String, String> subscription = Map.of();
        private @Nullable Priority minPriority;
        private @Nullable Integer maxFrames;
        private @Nullable Document body;
        private boolean repeatable;
        private boolean serverSentEvents;
        private BiConsumer<LiveDocument, Frame> listener = (document, frame) -> {};

        private Builder(URI url) {
            if (url.getHost() == null && String.valueOf(url.getRawAuthority()).matches("[\\w.-]*_[\\w.-]*(:[0-9]+)?")) {
                throw new IllegalArgumentException("the host name has an underscore, which Java's HTTP client refuses;"
                        + " use an alias without one, or the address");
            } else if (!String.valueOf(url.getScheme()).matches("(?i)https?|wss?")
                    || url.getHost() == null
                    || url.getPort() > 65_535) {
                throw new IllegalArgumentException(
                        "expected a URL like http://HOST:PORT/PATH, with http, https, ws or wss");
            } else if (url.getRawUserInfo() != null) {
                throw new IllegalArgumentException("expected no user name in the URL; send an Authorization header");
            }
            this.url = URI.create(url.toString().replaceFirst("#.*", ""));
        }

        /** Adds a header, such as {@code Authorization}. */
        public Builder header(String name, String value) {
            // The JDK's own exception would quote the value, which may be a secret.
            if (!value.matches("[\\t\\x20-\\x7E\\x80-\\xFF]*")) {
                throw new IllegalArgumentException("the header " + name + " has a character that a header cannot have");
            }
            HttpRequest.newBuilder().header(name, value);
            headers.add(Map.entry(name, value));
            return this;
        }

        /** Adds a rule, {@code SELECTOR=PRIORITY}. It wins over those added before, and over the server's. */
        public Builder rule(String rule) {
            rules.add(Rule.parse(rule).toString());
            return this;
        }

        /** Sets the strategy for what no rule covers: {@code auto} or {@code flat}. */
        public Builder strategy(String name) {
            PriorityStrategy.named(name);
            options.put("strategy", name);
            return this;
        }

        /** Sets the most bytes of data in a frame, from 1024 to 1048576. */
        public Builder frameBytes(int value) {
            options.put("frame_bytes", String.valueOf(Plan.checkFrameBytes(value)));
            return this;
        }

        /** Asks for {@code encoding=packed}, which is shorter for records unless the answer is compressed anyway. */
        public Builder packed() {
            options.put("encoding", Encoding.PACKED.toString());
            return this;
        }

        /** Leaves out what is less important, until {@link LiveDocument#more} is called. */
        public Builder minPriority(Priority value) {
            minPriority = Objects.requireNonNull(value, "minPriority");
            return this;
        }

        /** Stops after this many patches, until {@link LiveDocument#more} is called. */
        public Builder maxFrames(int value) {
            if (value < 0) {
                throw new IllegalArgumentException("max_frames: " + value + " (expected 0 or more)");
            }
            maxFrames = Math.min(value, MAX_FRAMES);
            return this;
        }

        /**
         * Sends JSON: as the body of a POST, or on a WebSocket as the document to encode. A failure does not send it again,
         * unless the request is {@link #repeatable}.
         */
        public Builder body(Document json) {
            body = Objects.requireNonNull(json, "body");
            return this;
        }

        /** Says that sending the body twice does no harm, so a broken stream may be resumed. */
        public Builder repeatable() {
            repeatable = true;
            return this;
        }

        /** Asks for Server-Sent Events instead of NDJSON. */
        public Builder serverSentEvents() {
            serverSentEvents = true;
            return this;
        }

        /** On a WebSocket, subscribes to a served document, such as {@code shop.json}. */
        public Builder document(String path) {
            subscription = Map.of("document", path);
            return this;
        }

        /** On a WebSocket, subscribes to a posted stream. */
        public Builder postedStream(String sessionId, String streamId) {
            subscription = Map.of("session_id", sessionId, "stream_id", streamId);
            return this;
        }

        /**
         * Sets a listener that is called after each frame has been applied. It runs on the load's own thread and delays
         * the next frame, so it must not wait for the same load. If it throws, the load fails.
         */
        public Builder onFrame(BiConsumer<LiveDocument, Frame> value) {
            listener = Objects.requireNonNull(value, "onFrame");
            return this;
        }

        /**
         * The finished request.
         *
         * @throws IllegalArgumentException if its parts do not suit the URL's scheme
         */
        public PjsRequest build() {
            PjsRequest request = new PjsRequest(this);
            if (!request.isWebSocket() && !subscription.isEmpty()) {
                throw new IllegalArgumentException("a document or posted stream is named on a ws or wss URL only");
            } else if (request.isWebSocket() && subscription.isEmpty() == (body == null)) {
                throw new IllegalArgumentException(
                        "a WebSocket needs exactly one of a document, a posted stream and a body");
            } else if (request.isWebSocket() && serverSentEvents) {
                throw new IllegalArgumentException("Server-Sent Events need an http or https URL");
            }
            return request;
        }
    }
}
