package dev.pjs.transport.netty.proxy;

import dev.pjs.transport.netty.http.Response;

/** The client's side of a proxied request, as the proxy sees it. Called on the client channel's event loop. */
public interface Downstream {
    /** Sends an error of this server's own. If a response has begun already, closes the connection instead. */
    void refuse(Response response);

    /** Sends the upstream's response, with the upstream's headers. */
    void passOn(Response response);

    /** Ends the HTTP exchange, because the connection has become a WebSocket. */
    void switched();

    /** Removes the HTTP handlers from the client's pipeline, so that raw bytes reach the tunnel. */
    void removeHttpHandlers();
}
