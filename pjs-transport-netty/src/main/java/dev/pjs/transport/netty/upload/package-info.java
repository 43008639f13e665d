/**
 * Receives request bodies in bounded memory. All uploads share one budget ({@code upload_memory}); when it is used up,
 * the server stops reading a body until there is room. Start at {@code RequestBody}, which collects one body, and then
 * read {@code UploadBudget}.
 */
@Internal
@NullMarked
package dev.pjs.transport.netty.upload;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
