package dev.pjs.infrastructure.memory;

import com.google.inject.AbstractModule;
import dev.pjs.application.document.DocumentCache;
import dev.pjs.application.request.RateLimiter;
import dev.pjs.application.session.PostedStore;
import dev.pjs.application.session.SessionStore;
import dev.pjs.application.topic.TopicStore;
import dev.pjs.internal.Internal;

/** Binds the stores, the cache and the rate limiter to this process's heap. Needs {@code Settings}, a {@code Clock} and the {@code ResourceGuard}. */
@Internal
public final class MemoryModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(DocumentCache.class).to(MemoryDocumentCache.class);
        bind(PostedStore.class).to(MemoryPostedStore.class);
        bind(SessionStore.class).to(MemorySessionStore.class);
        bind(TopicStore.class).to(MemoryTopicStore.class);
        bind(RateLimiter.class).to(MemoryRateLimiter.class);
    }
}
