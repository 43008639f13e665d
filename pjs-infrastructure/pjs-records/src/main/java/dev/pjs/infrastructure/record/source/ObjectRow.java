package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.Row;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import dev.pjs.infrastructure.record.io.RepairingInputStream;
import dev.pjs.infrastructure.record.scan.RecordLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A reusable row that wraps the current Java object. The object is serialised only if the format asks for JSON. */
public final class ObjectRow implements Row {
    private final ReadOptions readOptions;
    private long number;
    private @Nullable Object object;
    private @Nullable Node json;
    private byte[] bytes = new byte[256];

    public ObjectRow(ReadOptions readOptions) {
        this.readOptions = readOptions;
    }

    public Row next(@Nullable Object record) {
        number++;
        object = record;
        json = null;
        return this;
    }

    @Override
    public long number() {
        return number;
    }

    @Override
    public @Nullable Object object() {
        return object;
    }

    @Override
    public Node json() {
        if (json == null) {
            Document document = index();
            bytes = bytes.length < document.size() ? new byte[document.size()] : bytes;
            document.copyTo(0, bytes, 0, document.size());
            json = document.root();
        }
        return json;
    }

    @Override
    public byte[] bytes() {
        json();
        return bytes;
    }

    private Document index() {
        byte[] text = serialise();
        try {
            if (readOptions.nanAsNull || readOptions.replaceSurrogates) {
                text = readAll(readOptions.repaired(new ByteArrayInputStream(text)));
            }
            return Document.of(text, readOptions.limits);
        } catch (InvalidJsonException invalid) {
            throw invalid.problem().contains("no NaN")
                    ? nonFinite(text)
                    : new RecordException(number, invalid.problem());
        } catch (LimitExceededException exceeded) {
            boolean deep = exceeded.setting().equals("max_depth");
            throw new RecordException(
                    number,
                    deep ? RecordLimits.tooDeep(readOptions.limits) : RecordLimits.tooLarge(readOptions.limits));
        }
    }

    /** Finds the field of the first NaN or infinity: it is where the text differs if that is null and if it is true. */
    private RecordException nonFinite(byte[] text) {
        byte[] repaired = readAll(new RepairingInputStream(new ByteArrayInputStream(text), true, false));
        Document withNull = Document.of(repaired, RecordLimits.MAXIMUM);
        ByteBuffer.wrap(repaired).put(Arrays.mismatch(text, repaired), "true".getBytes(StandardCharsets.UTF_8));
        int offset = withNull.bytes()
                .mismatch(Document.of(repaired, RecordLimits.MAXIMUM).bytes());
        Node value = withNull.root();
        for (Node child = value.firstChild();
                child != null;
                child = child.end() > offset ? child.firstChild() : child.next()) {
            value = child;
        }
        return new RecordException(
                Row.of(number, withNull),
                value,
                "JSON has no NaN or Infinity; Records.nanAsNull() writes them as null");
    }

    private static byte[] readAll(InputStream inMemory) {
        try {
            return inMemory.readAllBytes();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private byte[] serialise() {
        if (object instanceof Node node) {
            return node.toByteArray();
        } else if (object instanceof Document || object instanceof JsonData || object instanceof JsonText) {
            return object.toString().getBytes(StandardCharsets.UTF_8);
        }
        try {
            return readOptions.binding != null
                    ? readOptions.binding.toJson(object)
                    : JacksonObjects.toJson(object, readOptions);
        } catch (IOException | IllegalArgumentException failure) {
            // Not a RecordException, whose message goes into the output: a getter's error may be confidential.
            throw new IllegalStateException("row " + number + ": " + failure.getMessage(), failure);
        }
    }

    /** A record that a source has written as JSON itself, and that is not yet validated. */
    record JsonText(String json) {
        @Override
        public String toString() {
            return json;
        }
    }
}
