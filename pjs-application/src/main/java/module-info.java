/**
 * The use cases, the ports that they call, and what a transport needs to deliver frames.
 *
 * <p>It is open to reflection, so that an injector can call constructors that are not public.
 */
@SuppressWarnings("module") // The modules that it exports to are built after it.
open module dev.pjs.application {
    requires transitive dev.pjs;
    requires jakarta.inject;
    requires org.slf4j;
    requires static org.jspecify;

    exports dev.pjs.application.answer;
    exports dev.pjs.application.binding to
            dev.pjs.jackson2,
            dev.pjs.jackson3;
    exports dev.pjs.application.document;
    exports dev.pjs.application.monitoring;
    exports dev.pjs.application.record;
    exports dev.pjs.application.request;
    exports dev.pjs.application.resource;
    exports dev.pjs.application.session;
    exports dev.pjs.application.settings;
    exports dev.pjs.application.topic to
            dev.pjs.infrastructure,
            dev.pjs.transport.netty;
    exports dev.pjs.application.transport;
    exports dev.pjs.application.upload;
    exports dev.pjs.application.watch to
            dev.pjs.transport.netty;
}
