package dev.pjs.infrastructure.client;

import dev.pjs.document.Document;
import dev.pjs.document.Part;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What to load, and how. Immutable, and may be loaded any number of times. */
public final class PjsRequest {
    /** The largest count that a server reads. */
    static final int MAX_FRAMES = 999_999_999;

    final URI url;
    final Part part;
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
    final boolean watch;
    final boolean versioned;
    final boolean sections;
    final @Nullable SavedDocument saved;
    final BiConsumer<LiveDocument, Frame> onFrame;
    final Consumer<LiveDocument> onVersion;
    final Consumer<LiveDocument> onStale;

    private final RequestHeaders headers;

    private PjsRequest(Builder builder) {
        url = builder.url;
        part = builder.part;
        headers = builder.headers;
        rules = List.copyOf(builder.rules);
        options = new LinkedHashMap<>(builder.options);
        subscription = builder.subscription;
        minPriority = builder.minPriority;
        maxFrames = builder.maxFrames;
        body = builder.body;
        repeatable = builder.repeatable || body == null;
        serverSentEvents = builder.serverSentEvents;
        watch = builder.watch;
        saved = builder.saved;
        versioned = builder.versioned || watch || saved != null;
        sections = builder.sections;
        onFrame = builder.onFrame;
        onVersion = builder.onVersion;
        onStale = builder.onStale;
        if (watch) {
            options.put("watch", "true");
        }
        if (!part.pointer().toString().isEmpty()) {
            options.put("at", part.pointer().toString());
        }
        if (part.hasRows()) {
            options.put("rows", part.from() + ":" + part.to());
        }
    }

    /**
     * Begins a request.
     *
     * @param url {@code http} or {@code https} for a document, {@code ws} or {@code wss} for a server's WebSocket
     */
    public static Builder builder(URI url) {
        return new Builder(url);
    }

    /** A request for a part of the stream with the id {@code of}, which this request has brought. */
    PjsRequest forPart(Part place, String of) {
        Builder builder = new Builder(url);
        builder.part = place;
        builder.headers = headers;
        builder.rules.addAll(rules);
        builder.options.putAll(options);
        builder.options.remove("watch");
        builder.options.put("of", of);
        builder.subscription = subscription;
        builder.body = body;
        builder.repeatable = repeatable;
        builder.serverSentEvents = serverSentEvents;
        return new PjsRequest(builder);
    }

    /** Whether a part is asked for, here or in the URL. Only the server's own routes take the plain names. */
    boolean isForPart() {
        String prefix = url.getRawPath().contains("/pjs/") ? "(pjs_)?" : "pjs_";
        return !part.isWhole() || Urls.hasParameter(url, prefix + "(at|rows)=[^&]*");
    }

    /** The headers for one attempt. */
    List<Map.Entry<String, String>> currentHeaders() {
        return headers.get();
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
        private RequestHeaders headers = RequestHeaders.NONE;
        private Part part = Part.WHOLE;
        private final List<String> rules = new ArrayList<>();
        private final Map<String, String> options = new LinkedHashMap<>();
        private Map<String, String> subscription = Map.of();
        private @Nullable Priority minPriority;
        private @Nullable Integer maxFrames;
        private @Nullable Document body;
        private boolean repeatable;
        private boolean serverSentEvents;
        private boolean watch;
        private boolean versioned;
        private boolean sections;
        private @Nullable SavedDocument saved;
        private BiConsumer<LiveDocument, Frame> onFrame = (document, frame) -> {};
        private Consumer<LiveDocument> onVersion = document -> {};
        private Consumer<LiveDocument> onStale = document -> {};

        private Builder(URI url) {
            if (Urls.hasUnderscoreInHost(url)) {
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

        /** Adds a header, such as {@code Authorization}. An {@code Accept} is sent after the type of frames. */
        public Builder header(String name, String value) {
            headers = headers.with(name, value);
            return this;
        }

        /**
         * Sets a supplier of headers that is called before each request, for a token that is renewed. They replace fixed
         * headers of the same name. It may block, and may be called by several threads at once. If it throws, that counts
         * as a failed connection.
         */
        public Builder headers(Supplier<Map<String, String>> supplier) {
            headers = headers.with(Objects.requireNonNull(supplier, "headers"));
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

        /** Loads only the value at a JSON Pointer. Pointers into the document then begin at that value. */
        public Builder at(String pointer) {
            part = part.hasRows() ? Part.at(pointer).rows(part.from(), part.to()) : Part.at(pointer);
            return this;
        }

        /** Loads only these elements or members, counted from 0 and without {@code to}. See {@link LiveDocument#total}. */
        public Builder rows(int from, int to) {
            part = part.rows(from, to);
            return this;
        }

        /** Follows the document's later versions until the load is closed, reconnecting for as long as that takes. */
        public Builder watch() {
            watch = true;
            return this;
        }

        /** Asks for the document's version, so that it can be saved, and a refresh fetches only the difference. */
        public Builder versioned() {
            versioned = true;
            return this;
        }

        /** Shows a saved version at once, and fetches only the difference. */
        public Builder from(SavedDocument value) {
            saved = Objects.requireNonNull(value, "from");
            return this;
        }

        /** Shows each changed array or value of an update as soon as it is whole, and not only whole versions. */
        public Builder sections() {
            sections = true;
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

        /** On a WebSocket, subscribes to a topic. */
        public Builder topic(String name) {
            subscription = Map.of("topic", name);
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
            onFrame = Objects.requireNonNull(value, "onFrame");
            return this;
        }

        /**
         * Sets a listener for the first whole version from the server, and for each that differs from the one before. It
         * runs as that of {@link #onFrame} does, so the document stays at this version until it returns.
         */
        public Builder onVersion(Consumer<LiveDocument> value) {
            onVersion = Objects.requireNonNull(value, "onVersion");
            versioned = true;
            return this;
        }

        /** Sets a listener for each change of {@link LiveDocument#isStale}. It runs as that of {@link #onFrame} does. */
        public Builder onStale(Consumer<LiveDocument> value) {
            onStale = Objects.requireNonNull(value, "onStale");
            return this;
        }

        /**
         * The finished request.
         *
         * @throws IllegalArgumentException if its parts do not suit each other or the URL's scheme
         */
        public PjsRequest build() {
            PjsRequest request = new PjsRequest(this);
            if (!request.isWebSocket() && !subscription.isEmpty()) {
                throw new IllegalArgumentException(
                        "a document, topic or posted stream is named on a ws or wss URL only");
            } else if (request.isWebSocket() && subscription.isEmpty() == (body == null)) {
                throw new IllegalArgumentException(
                        "a WebSocket needs exactly one of a document, a topic, a posted stream and a body");
            } else if (request.isWebSocket() && serverSentEvents) {
                throw new IllegalArgumentException("Server-Sent Events need an http or https URL");
            } else if (request.versioned && (minPriority != null || maxFrames != null)) {
                throw new IllegalArgumentException("a load that is cut short has no version, so it cannot be watched or"
                        + " saved; ask for a part instead of a minimum priority or a maximum of frames");
            }
            return request;
        }
    }
}
