/**
 * Serves documents from a directory. Start at {@code DirectoryStore}, which maps a request's path to a file and finds
 * the {@code .rules} and {@code .schema.json} files beside it. {@code DocumentsModule} binds it, or the built-in
 * samples if no directory is set.
 */
@Internal
@NullMarked
package dev.pjs.infrastructure.document;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
