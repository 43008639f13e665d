package dev.pjs.infrastructure.redis;

import com.google.inject.AbstractModule;
import dev.pjs.application.session.PostedStore;
import dev.pjs.application.session.SessionStore;
import dev.pjs.internal.Internal;

/**
 * Binds the stores of sessions and posted documents to the server that {@code redis.url} names, in place of {@code
 * MemoryModule}'s. Needs {@code Settings}, a {@code Clock} and the {@code ResourceGuard}. Closing the {@link SessionStore} closes the connections of
 * both.
 */
@Internal
public final class RedisModule extends AbstractModule {

    /** Throws {@link IllegalArgumentException} if Lettuce, which is an optional dependency, is not on the class path. */
    public RedisModule() {
        if (RedisModule.class.getResource("/io/lettuce/core/RedisClient.class") == null) {
            throw new IllegalArgumentException("redis.url: add the dependency io.lettuce:lettuce-core to use Redis");
        }
    }

    @Override
    protected void configure() {
        bind(SessionStore.class).to(RedisSessionStore.class);
        bind(PostedStore.class).to(RedisPostedStore.class);
    }
}
