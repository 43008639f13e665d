package dev.pjs.infrastructure.export;

import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.document.DocumentStore.Version;
import dev.pjs.application.record.RecordFormat;
import dev.pjs.application.record.RecordSource;
import dev.pjs.application.record.RecordStore;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.InvalidJsonException;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.record.CsvFormat;
import dev.pjs.infrastructure.record.JsonFormat;
import dev.pjs.infrastructure.record.PjsFormat;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import dev.pjs.infrastructure.record.binary.ParquetFormat;
import dev.pjs.infrastructure.record.binary.ProtobufFormat;
import dev.pjs.infrastructure.schema.InvalidSchemaException;
import dev.pjs.infrastructure.schema.JsonSchema;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/**
 * Opens a served document as records, with format options taken from the query. No parameter turns off the CSV formula
 * guard, because anyone can send a user a link.
 */
final class StoredRecords implements RecordStore {
    private static final int MAX_DESCRIPTOR_BYTES = 4 << 20;

    private final DocumentStore documents;
    private final Settings settings;

    @Inject
    StoredRecords(DocumentStore documents, Settings settings) {
        this.documents = documents;
        this.settings = settings;
    }

    @Override
    public RecordSource find(String path, Query query) {
        try {
            Version file = documents
                    .findRecords(path)
                    .orElseThrow(() -> new Problem(404, "not_found", "there is no document '" + path + "'"));
            Records records = configured(Records.read(file, path, settings), query);
            if (query.flag("logical_types")) {
                declared(file, path, query).ifPresent(records.logicalTypes()::schema);
            }
            return records;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The columns that a schema beside the file declares. That of JSON Lines may describe one record. */
    private Optional<RecordType> declared(Version file, String path, Query query) throws IOException {
        Optional<Version> beside = file.schema().isPresent()
                ? file.schema()
                : documents.findFile(path.replaceFirst("(?i)\\.[a-z]+(\\.gz|\\.zst)?$", "") + ".schema.json");
        if (beside.isEmpty()) {
            return Optional.empty();
        }
        try {
            JsonSchema schema = JsonSchema.of(beside.get().read(settings.limits()), settings);
            Optional<String> at = query.option("at");
            RecordType type = schema.typeAt(JsonPointer.of(at.orElse("")), true, warning -> {});
            RecordType record = type instanceof ListOf list ? list.element() : at.isEmpty() ? type : Scalar.JSON;
            return record == Scalar.JSON ? Optional.empty() : Optional.of(record);
        } catch (InvalidSchemaException | InvalidJsonException bad) {
            throw new Problem(422, "invalid_schema", "the schema beside '" + path + "': " + bad.getMessage());
        } catch (LimitExceededException costly) {
            throw new Problem(422, "schema_too_costly", String.valueOf(costly.getMessage()));
        }
    }

    private Records configured(Records records, Query query) {
        try {
            query.option("at").ifPresent(records::at);
            query.last("key_column").ifPresent(records::keyColumn);
            if (query.flag("nan_as_null")) {
                records.nanAsNull();
            }
            if (query.flag("replace_surrogates")) {
                records.replaceSurrogates();
            }
            List<RecordFormat> formats = RecordFormats.all().stream()
                    .map(format -> configured(format, query))
                    .toList();
            return records.offer(formats.get(0), formats.stream().skip(1).toArray(RecordFormat[]::new));
        } catch (IllegalArgumentException bad) {
            throw Problem.badRequest(String.valueOf(bad.getMessage()));
        }
    }

    private RecordFormat configured(RecordFormat format, Query query) {
        String envelopePointer =
                query.last("envelope_at").orElse(query.last("envelope").isPresent() ? "/items" : "");
        String envelope = query.last("envelope").orElse(envelopePointer.isEmpty() ? "[]" : "{}");
        if (format instanceof JsonFormat json) {
            return json.withIndent(
                            query.integer("indent", 0, JsonFormat.MAX_INDENT).orElse(0))
                    .withEnvelope(envelope, envelopePointer);
        } else if (format instanceof PjsFormat pjs) {
            int frameBytes = query.integer(query.optionName("frame_bytes"), Plan.MIN_FRAME_BYTES, Plan.MAX_FRAME_BYTES)
                    .orElse(Plan.DEFAULT_FRAME_BYTES);
            return pjs.withFrameBytes(frameBytes).withEnvelope(envelope, envelopePointer);
        } else if (format instanceof CsvFormat csv) {
            return csv.withDelimiter(query.last("delimiter").orElse(",")).withByteOrderMark(query.flag("bom"));
        } else if (format instanceof ParquetFormat parquet) {
            return query.last("codec")
                    .map(ParquetFormat.Codec::named)
                    .map(parquet::withCodec)
                    .orElse(parquet);
        } else if (format instanceof ProtobufFormat && query.last("descriptor").isPresent()) {
            return ProtobufFormat.of(
                    descriptors(query.last("descriptor").get()),
                    query.last("message").orElse(""));
        } else if (format instanceof ProtobufFormat && query.last("message").isPresent()) {
            throw Problem.badRequest("message: name its descriptor set too");
        }
        return format;
    }

    private byte[] descriptors(String path) {
        try (InputStream in = documents
                .findFile(path)
                .orElseThrow(() -> Problem.badRequest("descriptor: there is no file '" + path + "'"))
                .open()) {
            byte[] set = in.readNBytes(MAX_DESCRIPTOR_BYTES + 1);
            if (set.length > MAX_DESCRIPTOR_BYTES) {
                throw new LimitExceededException(
                        "descriptor: the file has too many bytes", "fixed", MAX_DESCRIPTOR_BYTES);
            }
            return set;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
