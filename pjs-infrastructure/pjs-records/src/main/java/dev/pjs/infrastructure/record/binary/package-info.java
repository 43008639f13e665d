/** Arrow, Parquet and Protobuf. Each needs an optional library, which only its writer's classes touch. */
@NullMarked
package dev.pjs.infrastructure.record.binary;

import org.jspecify.annotations.NullMarked;
