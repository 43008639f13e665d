/**
 * The engine: it indexes a document, plans its frames, and puts frames together again. Start at {@link dev.pjs.Pjs}.
 *
 * <p>It needs only {@code java.base}. The vector scanner is used if the JVM was given {@code jdk.incubator.vector}.
 */
@SuppressWarnings("module") // The modules that it exports to are built after it.
module dev.pjs {
    exports dev.pjs;
    exports dev.pjs.document;
    exports dev.pjs.frame;
    exports dev.pjs.priority;
    exports dev.pjs.session;
    exports dev.pjs.topic;
    exports dev.pjs.internal to
            dev.pjs.application,
            dev.pjs.client,
            dev.pjs.infrastructure,
            dev.pjs.jackson2,
            dev.pjs.jackson3,
            dev.pjs.records,
            dev.pjs.spring,
            dev.pjs.transport.netty;
}
