package dev.pjs.transport.netty.proxy;

import dev.pjs.application.monitoring.ServerMetrics;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.watch.VersionService;

/** What all proxied requests share. */
record ProxyServices(
        Settings settings,
        Upstream upstream,
        UpstreamPool pool,
        DocumentReader reader,
        VersionService versions,
        ServerMetrics metrics) {}
