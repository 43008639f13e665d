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
    /** The estimated memory of a compiled keyword, including its share of the enclosing schema. */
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
        JsonNode tree = LazyJsonTree.of(source).deepCopy();
        Dialect dialect = dialect(tree.path("$schema").asText(DIALECTS.get(0).getId()));
        Schema meta = META_SCHEMAS.computeIfAbsent(
                dialect.getId(), id -> resolved(registry().getSchema(SchemaLocation.of(id))));
        List<Violation> violations = ValidationContext.run(meta, source, 1);
        if (!violations.isEmpty()) {
            throw InvalidSchemaException.at(
                    violations.get(0).pointer(), violations.get(0).message());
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
                        .regularExpressionFactory(EcmaScriptPatterns::compile)
                        .build())
                .build();
    }

    private static boolean requireMetaSchema(AbsoluteIri reference) {
        if (!META_SCHEMA.matcher(String.valueOf(reference)).matches()) {
            throw new WorkBudget.Abort(new InvalidSchemaException("the schema refers to '" + reference
                    + "', and no reference is ever fetched; put that schema under $defs"));
        }
        return true;
    }

    private static Dialect dialect(String id) {
        return DIALECTS.stream()
                .filter(dialect -> bare(dialect.getId()).equals(bare(id)))
                .findFirst()
                .orElseThrow(() -> new WorkBudget.Abort(InvalidSchemaException.at(
                        "/$schema", "'" + id + "' (expected 2020-12, 2019-09, draft-07 or draft-06)")));
    }

    private static String bare(String id) {
        return id.replaceAll("^https?://|#$", "");
    }

    private static Dialect adapt(Dialect builtIn) {
        return Dialect.builder(builtIn)
                .unknownKeywordFactory((name, context) -> null)
                .keywords(keywords -> {
                    keywords.putAll(builtIn.getKeywords());
                    // Formats and content are annotations in every dialect, and the other two are not standard.
                    keywords.keySet()
                            .removeAll(List.of("format", "contentEncoding", "contentMediaType", "id", "notAllowed"));
                    keywords.replaceAll((name, keyword) -> new MeteredKeyword(keyword));
                })
                .build();
    }

    /**
     * Charges the compilation of a keyword to the {@link WorkBudget}, and replaces some of the library's validators.
     */
    private record MeteredKeyword(Keyword builtIn) implements Keyword {
        @Override
        public String getValue() {
            return builtIn.getValue();
        }

        @Override
        public @Nullable KeywordValidator newValidator(
                SchemaLocation location, JsonNode value, Schema parent, SchemaContext context) throws Exception {
            WorkBudget.current().spend(WorkBudget.STEPS_PER_VISIT);
            WorkBudget.current().allocate(KEYWORD_BYTES + KEYWORD_BYTES / 3L * value.size());
            return switch (getValue()) {
                case "anyOf", "oneOf" -> new AnyOfOneOfValidator(getValue(), location, value, parent);
                case "const" -> ExactKeywordValidator.constant(location, value);
                case "enum" -> ExactKeywordValidator.enumeration(location, value);
                case "multipleOf" -> ExactKeywordValidator.multipleOf(location, value);
                case "uniqueItems" -> ExactKeywordValidator.uniqueItems(location, value);
                // The validator of "contains" reads these two. Their own validators reject every value if the minimum
                // is above the maximum.
                case "minContains", "maxContains" -> null;
                default -> builtIn.newValidator(location, value, parent, context);
            };
        }
    }
}
