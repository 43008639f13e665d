package dev.pjs.infrastructure.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import java.io.ByteArrayOutputStream;
import java.util.Objects;
import java.util.OptionalInt;

/**
 * A whole version of a document, from which a later load can {@linkplain PjsRequest.Builder#from start}.
 *
 * @param version the version that the server gave it
 * @param total the number of rows in all, if it is a range of rows
 */
public record SavedDocument(String version, OptionalInt total, Document value) {
    /** The most that any limits allow. A load that starts from this applies its own. */
    private static final int MAX_DEPTH = 10_000;

    /** Throws an {@link IllegalArgumentException} if the version is malformed. */
    public SavedDocument {
        if (!version.matches("[A-Za-z0-9_-]{22,64}")) {
            throw new IllegalArgumentException("version: expected 22 to 64 characters of base64url");
        }
        Objects.requireNonNull(total, "total");
        Objects.requireNonNull(value, "value");
    }

    /**
     * Reads what {@link #toByteArray} wrote, or the JSON of the JavaScript client's {@code save()}.
     *
     * @throws IllegalArgumentException if it is no saved document
     */
    public static SavedDocument parse(byte[] json) {
        Limits limits =
                Limits.DEFAULT.withMaxDocumentBytes(Math.max(1, json.length)).withMaxDepth(MAX_DEPTH);
        Node saved = Document.of(json, limits).root();
        Node version = saved.member("version");
        Node total = saved.member("total");
        Node value = saved.member("value");
        if (version == null || value == null || (total != null && !total.text().matches("[0-9]{1,9}"))) {
            throw new IllegalArgumentException(
                    "expected a saved document: an object with \"version\", \"value\" and perhaps a \"total\" of rows");
        }
        return new SavedDocument(
                version.text(),
                total == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(total.text())),
                Document.of(value.toByteArray(), limits));
    }

    /** This as JSON in UTF-8: {@code {"version":…,"total":…,"value":…}}. */
    public byte[] toByteArray() {
        String rows = total.isPresent() ? ",\"total\":" + total.getAsInt() : "";
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        json.writeBytes(("{\"version\":\"" + version + '"' + rows + ",\"value\":").getBytes(UTF_8));
        json.writeBytes(value.root().toByteArray());
        json.write('}');
        return json.toByteArray();
    }
}
