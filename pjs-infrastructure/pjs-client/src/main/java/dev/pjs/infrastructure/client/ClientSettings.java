package dev.pjs.infrastructure.client;

import dev.pjs.document.Limits;
import java.net.http.HttpClient;
import java.time.Duration;

/** What all the loads of one {@link PjsClient} share. */
record ClientSettings(
        HttpClient http, ValueBinder binder, Duration idleTimeout, int retries, Duration retryDelay, Limits limits) {}
