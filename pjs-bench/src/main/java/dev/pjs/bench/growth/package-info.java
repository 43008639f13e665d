/**
 * Checks that time and memory grow linearly, by measuring a document and one ten times its size. Start at {@code
 * GrowthCommand}. {@code Shape} generates the documents, and {@code GrowthCase} has the operations that are measured.
 */
@NullMarked
package dev.pjs.bench.growth;

import org.jspecify.annotations.NullMarked;
