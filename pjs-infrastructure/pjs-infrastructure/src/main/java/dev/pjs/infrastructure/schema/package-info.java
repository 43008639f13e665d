/**
 * JSON Schema: validation at a bounded cost, priority rules from {@code x-priority}, and column types for records.
 * Start at {@link dev.pjs.infrastructure.schema.JsonSchema}.
 *
 * <p>The validator is networknt's. {@code SchemaCompiler} configures it to fetch nothing, {@code LazyJsonTree} lets it
 * read a document without building a tree, and {@code WorkBudget} limits its steps, memory and time. {@code
 * PriorityRules} and {@code InferredType} read the compiled schema.
 */
@NullMarked
package dev.pjs.infrastructure.schema;

import org.jspecify.annotations.NullMarked;
