/**
 * Handles documents that clients send, in the same way for every transport.
 *
 * <p>Start at {@link dev.pjs.application.upload.UploadService}. It turns an uploaded document straight into frames
 * ({@link dev.pjs.application.upload.EncodeDocument}), or checks it against its schema and adds it to a session
 * ({@link dev.pjs.application.upload.PostDocument}). The transport reads the bytes, reserves
 * memory for them with {@code IndexingMemory}, and writes the response.
 */
@NullMarked
package dev.pjs.application.upload;

import org.jspecify.annotations.NullMarked;
