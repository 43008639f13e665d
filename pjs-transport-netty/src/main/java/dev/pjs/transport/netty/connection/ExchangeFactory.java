package dev.pjs.transport.netty.connection;

import dev.pjs.transport.netty.access.AccessControl;
import dev.pjs.transport.netty.access.AccessLog;
import dev.pjs.transport.netty.upload.UploadBudget;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpRequest;

/** Creates the {@link Exchange} of each request. One is shared by all connections. */
public final class ExchangeFactory {
    private final RequestDispatcher dispatcher;
    private final AccessControl access;
    private final UploadBudget uploads;
    private final ResponseWriterFactory writers;
    private final AccessLog log;

    public ExchangeFactory(
            RequestDispatcher dispatcher,
            AccessControl access,
            UploadBudget uploads,
            ResponseWriterFactory writers,
            AccessLog log) {
        this.dispatcher = dispatcher;
        this.access = access;
        this.uploads = uploads;
        this.writers = writers;
        this.log = log;
    }

    Exchange create(Channel channel, HttpRequest request, HttpHandler connection) {
        return new Exchange(channel, request, connection, dispatcher, access, uploads, writers, log);
    }
}
