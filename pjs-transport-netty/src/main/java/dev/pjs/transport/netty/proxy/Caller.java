package dev.pjs.transport.netty.proxy;

import dev.pjs.application.answer.AnswerRequest;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpRequest;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Who asks for what, which decides whose old versions and polls a request may use (U9). It follows the request's body
 * as that passes. Used on the event loop.
 */
final class Caller {
    private final AnswerRequest request;
    private final @Nullable MessageDigest body;
    private boolean bodyEnded;

    /**
     * @param target the path and query that the upstream gets
     * @param keyName the name of this server's key that the client showed, perhaps as a ticket, or else empty
     */
    Caller(HttpRequest head, String target, String keyName, boolean hasBody) {
        Map<String, List<String>> headers = new HashMap<>();
        head.headers()
                .forEach(field -> headers.computeIfAbsent(field.getKey(), name -> new ArrayList<>())
                        .add(field.getValue()));
        // The query is compared as text, since it need not be in a form that this server can read.
        this.request =
                AnswerRequest.of(head.method().name(), target, null, headers).principal(keyName);
        this.body = hasBody ? sha256() : null;
    }

    void addBody(ByteBuf chunk, boolean last) {
        if (body != null) {
            body.update(chunk.nioBuffer());
            bodyEnded = last;
        }
    }

    /** The key of the resource as this caller sees it. Call it once. A request that is not all here yet equals no other. */
    String resource() {
        if (body == null) {
            return request.resource();
        }
        return bodyEnded
                ? request.body(body.digest()).resource()
                : UUID.randomUUID().toString();
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every JVM has SHA-256", impossible);
        }
    }
}
