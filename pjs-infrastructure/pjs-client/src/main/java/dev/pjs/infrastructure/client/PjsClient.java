package dev.pjs.infrastructure.client;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.document.JsonBinding;
import dev.pjs.document.Limits;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads documents, the most important part first.
 *
 * <pre>{@code
 * PjsClient client = PjsClient.of();
 * try (LiveDocument page = client.load(URI.create("http://127.0.0.1:3000/pjs/docs/shop.json"))) {
 *     Item first = page.when("/items/0", Item.class).join();
 *     Shop whole = page.when("", Shop.class).join();
 * }
 * }</pre>
 *
 * <p>Immutable and thread-safe: make one and share it.
 */
public final class PjsClient {
    private final ClientSettings settings;

    private PjsClient(ClientSettings settings) {
        this.settings = settings;
    }

    /** A client with the defaults. */
    public static PjsClient of() {
        return builder().build();
    }

    /** For other timeouts, retries, limits or binding. */
    public static Builder builder() {
        return new Builder();
    }

    /** Starts to load the document at an HTTP URL, and returns at once. A server that answers plain JSON works too. */
    public LiveDocument load(URI url) {
        return load(PjsRequest.builder(url).build());
    }

    /** Starts to load a document, and returns at once. */
    public LiveDocument load(PjsRequest request) {
        return LiveDocument.start(settings, request);
    }

    /** As {@link #records(PjsRequest, Class)}. */
    public <T> Stream<T> records(URI url, Class<T> type) {
        return records(PjsRequest.builder(url).build(), type);
    }

    /**
     * The rows of a record stream, each read when it is taken, and none kept. Close the stream if it is not read to its end.
     * The limits hold for each row, and nothing is tried twice. Taking a row throws {@link PjsException} if the stream failed.
     */
    public <T> Stream<T> records(PjsRequest request, Class<T> type) {
        return RowStream.of(settings, request, type);
    }

    /** Collects the settings of a {@link PjsClient}. Each method refuses a bad value at once. */
    public static final class Builder {
        private static final Duration MAX_DURATION = Duration.ofDays(1);
        private static final int MAX_RETRIES = 1000;

        private @Nullable HttpClient http;
        private ValueBinder binder = ValueBinder.DEFAULT;
        private Duration idleTimeout = Duration.ofSeconds(45);
        private int retries = 3;
        private Duration retryDelay = Duration.ofMillis(500);
        private Limits limits = Limits.DEFAULT;

        private Builder() {}

        /** Sets the HTTP client, as for a proxy or TLS settings. */
        public Builder httpClient(HttpClient value) {
            http = Objects.requireNonNull(value, "httpClient");
            return this;
        }

        /**
         * Sets the mapper that binds values, which is used as it is. The default one ignores unknown members, keeps numbers
         * exact, and refuses to make a primitive of a null or missing value.
         */
        public Builder mapper(ObjectMapper value) {
            binder = new ValueBinder(new Jackson2Reader(Objects.requireNonNull(value, "mapper")));
            return this;
        }

        /**
         * Binds values with another library than Jackson 2, which is then not needed on the class path. For Jackson 3,
         * pass {@code PjsMapper.of(jsonMapper)}.
         */
        public Builder binding(JsonBinding value) {
            binder = new ValueBinder(Objects.requireNonNull(value, "binding")::fromJson);
            return this;
        }

        /**
         * Sets how long a connection may deliver nothing before it counts as lost. Heartbeats count as data. The
         * default is 45 s.
         */
        public Builder idleTimeout(Duration value) {
            idleTimeout = inRange("idleTimeout", value);
            return this;
        }

        /**
         * Sets how many retries in a row may fail without delivering a frame. The default is 3, and 0 never retries. A
         * watch has no such limit.
         */
        public Builder retries(int value) {
            if (value < 0 || value > MAX_RETRIES) {
                throw new IllegalArgumentException("retries: " + value + " (expected 0 to " + MAX_RETRIES + ")");
            }
            retries = value;
            return this;
        }

        /** Sets the approximate delay before the first retry. It doubles, up to a minute. The default is 500 ms. */
        public Builder retryDelay(Duration value) {
            retryDelay = inRange("retryDelay", value);
            return this;
        }

        /** Sets how large and deep a document may be. The default is {@link Limits#DEFAULT}. */
        public Builder limits(Limits value) {
            limits = Objects.requireNonNull(value, "limits");
            return this;
        }

        /** The finished client. */
        public PjsClient build() {
            return new PjsClient(new ClientSettings(
                    Objects.requireNonNullElseGet(http, HttpClient::newHttpClient),
                    binder,
                    idleTimeout,
                    retries,
                    retryDelay,
                    limits));
        }

        private static Duration inRange(String name, Duration value) {
            if (value.compareTo(Duration.ofMillis(1)) < 0 || value.compareTo(MAX_DURATION) > 0) {
                throw new IllegalArgumentException(name + ": " + value + " (expected a millisecond to a day)");
            }
            return value;
        }
    }
}
