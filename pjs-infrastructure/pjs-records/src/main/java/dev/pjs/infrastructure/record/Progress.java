package dev.pjs.infrastructure.record;

import java.util.OptionalDouble;

/**
 * How far a pass over the records has come.
 *
 * @param scanning whether this is the pass that infers the schema, before the one that writes
 * @param fraction from 0 to 1, if the source has a known size
 */
public record Progress(boolean scanning, long rows, OptionalDouble fraction) {}
