package dev.pjs.infrastructure.redis;

import dev.pjs.application.request.Members;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.application.session.PostStream;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.Limits;
import dev.pjs.session.SessionId;
import dev.pjs.session.StreamId;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * Stores a posted document as a hash of metadata fields and numbered chunks of its text. Each chunk is sent in its own
 * command, so that a large document neither delays other requests nor exceeds the timeout.
 */
final class StoredDocuments {
    /** Just under 256 KiB, which is one of the sizes that Redis's allocator rounds up to. */
    private static final int CHUNK_BYTES = 262_000;

    private static final LuaScript PUT = new LuaScript("put");

    /**
     * Limits for reading stored options: a node must serve what another has accepted, even if its own limits are lower.
     */
    private static final Settings LENIENT = Settings.DEFAULTS.with(Setting.MAX_RULES, "1000000");

    record Header(SessionId session, Instant expiresAt) {}

    private final RedisConnection redis;
    private final RedisKeys keys;
    private final ResourceGuard guard;
    private final Clock clock;

    StoredDocuments(RedisConnection redis, RedisKeys keys, ResourceGuard guard, Clock clock) {
        this.redis = redis;
        this.keys = keys;
        this.guard = guard;
        this.clock = clock;
    }

    static byte[] optionsOf(PostStream posted) {
        return posted.defaults().toPosted().toString().getBytes(StandardCharsets.UTF_8);
    }

    void write(StreamId id, PostStream posted, Instant expiresAt) {
        Document document = posted.document();
        List<Object> first = new ArrayList<>();
        first.addAll(List.of("format", StoredHash.FORMAT, "session", posted.session(), "expires_at", expiresAt));
        first.addAll(List.of("bytes", document.size(), "depth", document.depth(), "checksum", checksumOf(document)));
        first.addAll(List.of("options", optionsOf(posted)));
        int expected = first.size() / 2;
        put(id, expiresAt, first, expected);
        for (int from = 0; from < document.size(); from += CHUNK_BYTES) {
            byte[] chunk = new byte[Math.min(CHUNK_BYTES, document.size() - from)];
            document.copyTo(from, chunk, 0, chunk.length);
            put(id, expiresAt, List.of(from / CHUNK_BYTES, chunk), ++expected);
        }
    }

    Optional<Header> header(StreamId id) {
        return fields(id, "expires_at", "session")
                .map(fields -> new Header(new SessionId(fields.text("session")), expiry(fields)));
    }

    Optional<StreamOptions> options(StreamId id) {
        return fields(id, "expires_at", "options").map(StoredDocuments::optionsIn);
    }

    static StreamOptions optionsIn(StoredHash fields) {
        return StreamOptions.ofPosted(Members.of(fields.bytes("options"), Limits.DEFAULT), LENIENT);
    }

    /** Empty if the document does not exist, or is evicted while it is read. */
    Optional<Document> read(StreamId id) {
        return fields(id, "expires_at", "bytes", "depth", "checksum").flatMap(fields -> {
            int size = Math.toIntExact(fields.number("bytes"));
            try (Reservation memory = guard.reserve(Estimate.toIndex(size), "the stream")) {
                Optional<Document> document = text(id, size).map(text -> index(id, text, fields));
                memory.closeRetaining(document.map(Document::footprint).orElse(0L));
                return document;
            }
        });
    }

    void delete(StreamId id) {
        redis.call(commands -> commands.unlink(keys.document(id)));
    }

    private Optional<byte[]> text(StreamId id, int size) {
        byte[] text = new byte[size];
        for (int number = 0, filled = 0; filled < size; number++) {
            String field = String.valueOf(number);
            Optional<byte[]> chunk =
                    redis.call(commands -> Optional.ofNullable(commands.hget(keys.document(id), field)));
            if (chunk.isEmpty()) {
                return chunk;
            }
            System.arraycopy(chunk.get(), 0, text, filled, chunk.get().length);
            filled += chunk.get().length;
        }
        return Optional.of(text);
    }

    private void put(StreamId id, Instant expiresAt, List<Object> fields, int expectedFields) {
        List<Object> arguments = new ArrayList<>(fields);
        arguments.add(
                0, Math.max(1, Duration.between(clock.instant(), expiresAt).toMillis()));
        if (!PUT.run(redis, new String[] {keys.document(id)}, arguments).equals(List.of("" + expectedFields))) {
            throw Problem.unavailable("the session store lost the document while it was being written");
        }
    }

    private Optional<StoredHash> fields(StreamId id, String... names) {
        return StoredHash.read(redis, keys.document(id), "the stream", names)
                .filter(fields -> clock.instant().isBefore(expiry(fields)));
    }

    private static Document index(StreamId id, byte[] text, StoredHash fields) {
        Limits limits = Limits.DEFAULT
                .withMaxDocumentBytes(text.length)
                .withMaxDepth(Math.max(1, Math.toIntExact(fields.number("depth"))));
        String damaged = "the document of " + id + " is damaged in Redis";
        try {
            Document document = Document.of(text, limits);
            if (!checksumOf(document).equals(fields.text("checksum"))) {
                throw new IllegalStateException(damaged + ": its checksum differs");
            }
            return document;
        } catch (InvalidJsonException corrupt) {
            throw new IllegalStateException(damaged, corrupt);
        }
    }

    private static Instant expiry(StoredHash fields) {
        return Instant.parse(fields.text("expires_at"));
    }

    private static String checksumOf(Document document) {
        return HexFormat.of().toHexDigits(document.checksum());
    }
}
