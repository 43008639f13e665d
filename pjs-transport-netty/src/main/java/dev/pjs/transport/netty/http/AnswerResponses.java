package dev.pjs.transport.netty.http;

import dev.pjs.application.answer.Answer;
import dev.pjs.application.answer.Body;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Turns the application layer's answers into responses. */
public final class AnswerResponses {
    private AnswerResponses() {}

    /** The response for an answer that may not be known yet. Discarding it cancels the work. */
    public static Response of(CompletableFuture<Answer> answer) {
        return of(answer, response -> {});
    }

    /** As {@link #of(CompletableFuture)}, with a last change to the response's headers. */
    public static Response of(CompletableFuture<Answer> answer, Consumer<Response> adjust) {
        if (answer.isDone()) {
            return of(answer.join(), adjust);
        }
        PendingResponse pending = new PendingResponse(() -> answer.cancel(true));
        var unused = answer.thenAccept(known -> pending.complete(of(known, adjust)));
        return pending.response();
    }

    private static Response of(Answer answer, Consumer<Response> adjust) {
        HttpHeaders headers = new DefaultHttpHeaders();
        answer.headers().forEach(headers::add);
        Response response = new Response(answer.status(), headers, bodyOf(answer.takeBody()));
        adjust.accept(response);
        return response;
    }

    private static Response.Body bodyOf(Body body) {
        if (body instanceof Body.Frames frames) {
            return new Response.Frames(frames.feed(), frames.framing());
        } else if (body instanceof Body.Pulled pulled) {
            return new Response.Pulled(pulled.source(), pulled.compressible());
        }
        return new Response.Bytes(((Body.Bytes) body).content());
    }
}
