package dev.pjs.transport.netty.channel;

import io.netty.channel.Channel;
import io.netty.handler.codec.CodecException;
import io.netty.handler.codec.http2.Http2Exception;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The two ways in which the server ends a connection: gracefully when it stops, and at once after an error. */
public final class ChannelShutdown {
    /** The user event that tells a channel to finish the responses in progress and then close. */
    public static final Object DRAIN = new Object();

    private static final Logger LOG = LoggerFactory.getLogger(ChannelShutdown.class);

    private ChannelShutdown() {}

    /** Closes the channel. Network and protocol errors are routine and logged at debug level; any other is a warning. */
    public static void closeOnError(Channel channel, Throwable cause) {
        if (cause instanceof IOException || cause instanceof CodecException || cause instanceof Http2Exception) {
            LOG.debug("Closing a connection that broke", cause);
        } else {
            LOG.warn("Closing a connection after an unexpected failure", cause);
        }
        channel.close();
    }
}
