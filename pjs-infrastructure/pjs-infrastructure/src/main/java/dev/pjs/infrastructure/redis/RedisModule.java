package dev.pjs.infrastructure.redis;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.OptionalBinder;
import dev.pjs.application.session.PostedStore;
import dev.pjs.application.session.SessionStore;
import dev.pjs.application.topic.TopicStore;
import dev.pjs.internal.Internal;
import dev.pjs.internal.OptionalLibrary;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.invoke.MethodHandles;

/**
 * Binds the stores of sessions, posted documents and topics to the server that {@code redis.url} names, in place of those of
 * {@code MemoryModule}. Needs {@code Settings}, a {@code Clock} and the {@code ResourceGuard}. Closing the {@link
 * SessionStore} closes the connections of all.
 */
@Internal
public final class RedisModule extends AbstractModule {

    /** Throws {@link IllegalArgumentException} if Lettuce, which is an optional dependency, is missing. */
    public RedisModule() {
        MethodHandles.Lookup caller = MethodHandles.lookup();
        if (!OptionalLibrary.link(caller, "io.lettuce.core.RedisClient")) {
            throw new IllegalArgumentException("redis.url: add the dependency io.lettuce:lettuce-core to use Redis");
        }
        // Lettuce is an automatic module, so the JVM does not resolve the Netty modules that it uses.
        if (!OptionalLibrary.link(caller, "io.netty.resolver.dns.DnsAddressResolverGroup")) {
            throw new IllegalArgumentException(
                    "redis.url: Lettuce needs io.netty:netty-resolver-dns; on the module path,"
                            + " start Java with --add-modules io.netty.resolver.dns");
        }
    }

    @Override
    protected void configure() {
        OptionalBinder.newOptionalBinder(binder(), MeterRegistry.class);
        bind(SessionStore.class).to(RedisSessionStore.class);
        bind(PostedStore.class).to(RedisPostedStore.class);
        bind(TopicStore.class).to(RedisTopicStore.class);
    }
}
