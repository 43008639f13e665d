package dev.pjs.infrastructure.record;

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
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** The current one of a series of objects. It becomes JSON only if the format asks for that. */
final class ObjectRow implements Row {
    private final Reading reading;
    private long number;
    private @Nullable Object object;
    private @Nullable Node json;
    private byte[] bytes = new byte[256];

    ObjectRow(Reading reading) {
        this.reading = reading;
    }

    static ObjectMapper mapper(Reading reading) {
        return reading.mapper != null ? reading.mapper : Usual.MAPPER;
    }

    Row next(@Nullable Object record) {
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
            return Document.of(serialise(), reading.limits);
        } catch (JsonProcessingException failure) {
            // What a getter threw is the program's failure, and not for the readers of the output to see.
            throw new IllegalStateException("row " + number + ": " + failure.getMessage(), failure);
        } catch (InvalidJsonException invalid) {
            throw new RecordException(number, invalid.problem());
        } catch (LimitExceededException beyond) {
            boolean deep = beyond.setting().equals("max_depth");
            throw new RecordException(
                    number, deep ? RecordLimits.tooDeep(reading.limits) : RecordLimits.tooLarge(reading.limits));
        }
    }

    private byte[] serialise() throws JsonProcessingException {
        if (object instanceof Node node) {
            return node.toByteArray();
        } else if (object instanceof Document || object instanceof JsonData) {
            return object.toString().getBytes(StandardCharsets.UTF_8);
        }
        return mapper(reading).writeValueAsBytes(object);
    }

    /** Made on first use, so that a program which reads only text does not load Jackson. */
    private static final class Usual {
        // NaN is refused, where Jackson would make a string of it.
        static final ObjectMapper MAPPER = JsonMapper.builder()
                .addModules(new JavaTimeModule(), new Jdk8Module())
                .disable(
                        SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
                        SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
                .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
                .build();
    }
}
