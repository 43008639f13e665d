package dev.pjs.infrastructure.record.source;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.Row;
import dev.pjs.document.Document;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonData;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import dev.pjs.infrastructure.record.scan.RecordLimits;
import java.nio.charset.StandardCharsets;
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

    public static ObjectMapper mapper(ReadOptions readOptions) {
        return readOptions.mapper != null ? readOptions.mapper : DefaultMapper.MAPPER;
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
        try {
            return Document.of(serialise(), readOptions.limits);
        } catch (JsonProcessingException failure) {
            // Not a RecordException, whose message goes into the output: a getter's error may be confidential.
            throw new IllegalStateException("row " + number + ": " + failure.getMessage(), failure);
        } catch (InvalidJsonException invalid) {
            throw new RecordException(number, invalid.problem());
        } catch (LimitExceededException exceeded) {
            boolean deep = exceeded.setting().equals("max_depth");
            throw new RecordException(
                    number,
                    deep ? RecordLimits.tooDeep(readOptions.limits) : RecordLimits.tooLarge(readOptions.limits));
        }
    }

    private byte[] serialise() throws JsonProcessingException {
        if (object instanceof Node node) {
            return node.toByteArray();
        } else if (object instanceof Document || object instanceof JsonData) {
            return object.toString().getBytes(StandardCharsets.UTF_8);
        }
        return mapper(readOptions).writeValueAsBytes(object);
    }

    /** A lazy holder, so that a program which reads only JSON text does not load Jackson. */
    private static final class DefaultMapper {
        // NaN is written bare, so that validation rejects it. By default Jackson would turn it into a string.
        static final ObjectMapper MAPPER = JsonMapper.builder()
                .addModules(new JavaTimeModule(), new Jdk8Module())
                .disable(
                        SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
                        SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
                .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
                .build();
    }
}
