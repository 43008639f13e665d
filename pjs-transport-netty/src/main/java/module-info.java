/**
 * The server and the command line. Start at {@link dev.pjs.transport.netty.server.PjsServer}.
 *
 * <p>It is open to reflection, for Guice and picocli.
 */
open module dev.pjs.transport.netty {
    requires transitive dev.pjs.infrastructure;
    requires ch.qos.logback.classic;
    requires ch.qos.logback.core;
    requires com.aayushatharva.brotli4j;
    requires com.github.luben.zstd_jni;
    requires info.picocli;
    requires io.netty.buffer;
    requires io.netty.codec;
    requires io.netty.codec.compression;
    requires io.netty.codec.http;
    requires io.netty.codec.http2;
    requires io.netty.common;
    requires io.netty.handler;
    requires io.netty.resolver;
    requires io.netty.transport;
    requires io.netty.transport.classes.epoll;
    requires io.netty.transport.classes.kqueue;
    requires io.netty.transport.unix.common;
    requires jakarta.inject;
    requires org.slf4j;
    requires static org.jspecify;

    exports dev.pjs.transport.netty;
    exports dev.pjs.transport.netty.server;
}
