/**
 * The Java client. Start at {@link dev.pjs.infrastructure.client.PjsClient}, which turns a {@link
 * dev.pjs.infrastructure.client.PjsRequest} into a {@link dev.pjs.infrastructure.client.LiveDocument} or a stream of
 * records.
 *
 * <p>Each load has a thread that runs {@code RetryingLoader}. It opens an {@code HttpConnection} or a {@code
 * WebSocketConnection}, reads frames, and resumes after errors that {@code ErrorClassifier} finds retryable. {@code
 * LoadState} applies the frames to its {@code Content} and completes the futures that callers wait on. {@code Wants}
 * fetches parts ahead of the load, each with a {@code LoadState} of its own.
 */
@NullMarked
package dev.pjs.infrastructure.client;

import org.jspecify.annotations.NullMarked;
