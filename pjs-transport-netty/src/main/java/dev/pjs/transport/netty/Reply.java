package dev.pjs.transport.netty;

import dev.pjs.application.answer.Content;
import dev.pjs.application.watch.Futures;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * What a {@linkplain Routes.Handler handler} returns, with a status, headers or rules. Immutable. Each method throws {@link
 * IllegalArgumentException} for a bad value.
 */
public final class Reply {
    private final Content content;

    private Reply(Content content) {
        this.content = content;
    }

    /** Anything else that a handler may return. */
    public static Reply of(@Nullable Object content) {
        if (content instanceof Reply) {
            throw new IllegalArgumentException("content: a Reply (expected anything else)");
        }
        return new Reply(contentOf(content));
    }

    /** With a status from 200 to 599, in place of 200 or 204. A problem keeps its own. */
    public Reply status(int code) {
        return new Reply(content.status(code));
    }

    /** With one more header line. Those that describe the body's type, coding and length are the server's. */
    public Reply header(String name, String value) {
        return new Reply(content.header(name, value));
    }

    /**
     * With more rules, each {@code SELECTOR=PRIORITY}. They win over annotations, and lose to those of the request.
     *
     * @throws dev.pjs.priority.InvalidRuleException if one cannot be read
     */
    public Reply rules(String... more) {
        return new Reply(content.rules(more));
    }

    /** For this long, holds patches back while a late value of higher priority has given nothing. */
    public Reply grace(Duration period) {
        return new Reply(content.grace(period));
    }

    /** What a handler has returned, with each reply in it, also inside an optional or a future, as content. */
    static Content contentOf(@Nullable Object value) {
        if (value instanceof Reply reply) {
            return reply.content;
        } else if (value instanceof Optional<?> maybe) {
            return Content.of(maybe.map(Reply::contentOf));
        } else if (value instanceof CompletionStage<?> stage) {
            return Content.of(Futures.map(stage.toCompletableFuture(), Reply::contentOf));
        }
        return Content.of(value);
    }
}
