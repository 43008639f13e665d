package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.AbsoluteIri;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaContext;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.dialect.Dialect;
import com.networknt.schema.dialect.Dialects;
import com.networknt.schema.keyword.Keyword;
import com.networknt.schema.keyword.KeywordValidator;
import com.networknt.schema.resource.SchemaLoader;
import dev.pjs.document.Document;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks a schema against its meta-schema, and hands it to a validator that can load nothing but meta-schemas. */
final class SchemaCompiler {
    /** About what a compiled keyword holds, with its share of its schema. */
    private static final int KEYWORD_BYTES = 300;

    /** The validator has these in its jar. */
    private static final Pattern META_SCHEMA = Pattern.compile(
            "https?://json-schema\\.org/(draft-0[67]/schema" + "|draft/(2019-09|2020-12)/(schema|meta/[a-z-]+))#?");

    /** The first is the default. */
    private static final List<Dialect> DIALECTS = Stream.of(
                    Dialects.getDraft202012(), Dialects.getDraft201909(), Dialects.getDraft7(), Dialects.getDraft6())
            .map(SchemaCompiler::adapt)
            .toList();

    private static final Map<String, Schema> META_SCHEMAS = new ConcurrentHashMap<>();

    private SchemaCompiler() {}

    static Schema compile(Document source) {
        JsonNode tree = DocumentView.of(source).deepCopy();
        Dialect dialect = dialect(tree.path("$schema").asText(DIALECTS.get(0).getId()));
        Schema meta = META_SCHEMAS.computeIfAbsent(
                dialect.getId(), id -> resolved(registry().getSchema(SchemaLocation.of(id))));
        List<Violation> mistakes = Evaluation.run(meta, source, 1);
        if (!mistakes.isEmpty()) {
            throw InvalidSchemaException.at(
                    mistakes.get(0).pointer(), mistakes.get(0).message());
        }
        return resolved(registry().getSchema(tree));
    }

    /** Follows every reference now, so that a broken one does not wait for a document that reaches it. */
    private static Schema resolved(Schema schema) {
        schema.initializeValidators();
        return schema;
    }

    /** A registry caches what it loads, so schemas do not share one. */
    private static SchemaRegistry registry() {
        return SchemaRegistry.builder()
                .defaultDialectId(DIALECTS.get(0).getId())
                .dialectRegistry((id, registry) -> dialect(id))
                .schemaLoader(SchemaLoader.builder()
                        .allow(SchemaCompiler::requireMetaSchema)
                        .build())
                .schemaRegistryConfig(SchemaRegistryConfig.builder()
                        .locale(Locale.ROOT)
                        .preloadSchema(false)
                        .regularExpressionFactory(Patterns::compile)
                        .build())
                .build();
    }

    private static boolean requireMetaSchema(AbsoluteIri reference) {
        if (!META_SCHEMA.matcher(String.valueOf(reference)).matches()) {
            throw new Budget.Stop(new InvalidSchemaException("the schema refers to '" + reference
                    + "', and no reference is ever fetched; put that schema under $defs"));
        }
        return true;
    }

    private static Dialect dialect(String id) {
        return DIALECTS.stream()
                .filter(dialect -> bare(dialect.getId()).equals(bare(id)))
                .findFirst()
                .orElseThrow(() -> new Budget.Stop(InvalidSchemaException.at(
                        "/$schema", "'" + id + "' (expected 2020-12, 2019-09, draft-07 or draft-06)")));
    }

    private static String bare(String id) {
        return id.replaceAll("^https?://|#$", "");
    }

    private static Dialect adapt(Dialect stock) {
        return Dialect.builder(stock)
                .unknownKeywordFactory((name, context) -> null)
                .keywords(keywords -> {
                    keywords.putAll(stock.getKeywords());
                    // Formats and content are annotations in every dialect, and the other two are not standard.
                    keywords.keySet()
                            .removeAll(List.of("format", "contentEncoding", "contentMediaType", "id", "notAllowed"));
                    keywords.replaceAll((name, keyword) -> new Adapted(keyword));
                })
                .build();
    }

    /** A keyword that pays for being compiled, and may have another validator than its stock one. */
    private record Adapted(Keyword stock) implements Keyword {
        @Override
        public String getValue() {
            return stock.getValue();
        }

        @Override
        public @Nullable KeywordValidator newValidator(
                SchemaLocation place, JsonNode value, Schema parent, SchemaContext context) throws Exception {
            Budget.current().spend(Budget.VISIT);
            Budget.current().hold(KEYWORD_BYTES + KEYWORD_BYTES / 3L * value.size());
            return switch (getValue()) {
                case "anyOf", "oneOf" -> new Alternatives(getValue(), place, value, parent);
                case "const" -> Assertion.constant(place, value);
                case "enum" -> Assertion.enumeration(place, value);
                case "multipleOf" -> Assertion.multipleOf(place, value);
                case "uniqueItems" -> Assertion.uniqueItems(place, value);
                // That of "contains" reads these. Their own refuse every value if the least is above the most.
                case "minContains", "maxContains" -> null;
                default -> stock.newValidator(place, value, parent, context);
            };
        }
    }
}
