package dev.pjs.transport.netty.channel;

import io.netty.channel.Channel;
import io.netty.util.AttributeKey;
import org.jspecify.annotations.Nullable;

/**
 * Why the current response on a channel failed. Whatever notices the failure records it here, before it ends the
 * response. The exchange then logs it once, with the request's id and path.
 */
public final class ResponseFailure {
    private static final AttributeKey<String> CAUSE = AttributeKey.valueOf(ResponseFailure.class, "cause");

    private ResponseFailure() {}

    /** Records a cause for the log, which the client does not see. The first is kept, as later ones follow from it. */
    public static void record(Channel channel, String cause) {
        channel.attr(CAUSE).setIfAbsent(cause);
    }

    /** Returns the recorded cause, and clears it for the channel's next request. */
    public static @Nullable String take(Channel channel) {
        return channel.attr(CAUSE).getAndSet(null);
    }
}
