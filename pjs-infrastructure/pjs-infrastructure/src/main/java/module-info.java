/**
 * The server's adapters. Whoever requires this module also reads the engine, the use cases and the smaller adapters.
 *
 * <p>It is open to reflection, for Guice. Lettuce is optional, and is found at run time.
 */
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
open module dev.pjs.infrastructure {
    requires transitive com.google.guice;
    requires transitive dev.pjs.client;
    requires transitive dev.pjs.jackson2;
    requires transitive dev.pjs.records;
    requires com.ethlo.time; // The validator checks dates with it, but does not ask for it.
    requires com.github.benmanes.caffeine;
    requires com.google.common; // Guice needs it, and cannot say so.
    requires com.networknt.schema;
    requires io.github.bucket4j.core;
    requires jakarta.inject;
    requires jdk.management;
    requires micrometer.core;
    requires micrometer.registry.prometheus;
    requires org.slf4j;
    requires org.yaml.snakeyaml;
    requires static org.jspecify;

    exports dev.pjs.infrastructure.config;
    exports dev.pjs.infrastructure.resource;
    exports dev.pjs.infrastructure.schema;
    exports dev.pjs.infrastructure.document to
            dev.pjs.transport.netty;
    exports dev.pjs.infrastructure.event to
            dev.pjs.transport.netty;
    exports dev.pjs.infrastructure.export to
            dev.pjs.transport.netty;
    exports dev.pjs.infrastructure.memory to
            dev.pjs.transport.netty;
    exports dev.pjs.infrastructure.metrics to
            dev.pjs.transport.netty;
    exports dev.pjs.infrastructure.redis to
            dev.pjs.transport.netty;
}
