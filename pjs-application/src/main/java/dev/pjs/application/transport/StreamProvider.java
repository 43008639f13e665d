package dev.pjs.application.transport;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.StreamOptions;

/** Where a transport gets the stream that a client names. */
@FunctionalInterface
public interface StreamProvider {
    /**
     * Opens a stream. May read a file, so call it off any event loop. Show the client what it throws through {@link
     * Problem#of}.
     */
    FrameSource open(String document, StreamOptions options);
}
