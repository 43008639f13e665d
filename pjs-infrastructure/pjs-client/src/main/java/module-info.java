/** The Java client. Start at {@link dev.pjs.infrastructure.client.PjsClient}. */
module dev.pjs.client {
    requires transitive com.fasterxml.jackson.databind;
    requires transitive dev.pjs;
    requires transitive java.net.http;
    requires com.fasterxml.jackson.datatype.jdk8;
    requires com.fasterxml.jackson.datatype.jsr310;
    requires static org.jspecify;

    exports dev.pjs.infrastructure.client;
}
