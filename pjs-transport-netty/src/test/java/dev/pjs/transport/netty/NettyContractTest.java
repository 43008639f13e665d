package dev.pjs.transport.netty;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.kit.Connection;
import dev.pjs.application.kit.HttpConnection;
import dev.pjs.application.kit.RunningTransport;
import dev.pjs.application.kit.TransportContract;
import dev.pjs.application.request.Json;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.StreamProvider;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoLeaks.class)
class NettyContractTest {

    abstract static class OnNetty extends TransportContract {
        abstract Connection connect(TestServer server, String document, Map<String, String> options)
                throws IOException, InterruptedException;

        @Override
        protected boolean carriesWatches() {
            return true;
        }

        @Test
        @Override
        public void aFailureMidwayEndsWithAnErrorThatGivesNothingAway() {
            try (LogCapture log = LogCapture.ofApplication()) {
                super.aFailureMidwayEndsWithAnErrorThatGivesNothingAway();

                assertThat(log.exceptions).extracting(Throwable::getMessage).containsExactly("a secret of the source");
            }
        }

        @Override
        protected RunningTransport serve(StreamProvider provider, Settings settings) {
            TestServer server = new TestServer(provider, settings.with(Setting.SHUTDOWN_GRACE, "50ms"));
            return new RunningTransport() {
                @Override
                public Connection connect(String document, Map<String, String> options)
                        throws IOException, InterruptedException {
                    return OnNetty.this.connect(server, document, options);
                }

                @Override
                public void close() {
                    server.close();
                }
            };
        }
    }

    @Nested
    class Ndjson extends OnNetty {
        @Override
        Connection connect(TestServer server, String document, Map<String, String> options)
                throws IOException, InterruptedException {
            return HttpConnection.open(TestServer.HTTP_1, server.url("/test/" + document), options, Format.NDJSON);
        }
    }

    @Nested
    class ServerSentEvents extends OnNetty {
        @Override
        Connection connect(TestServer server, String document, Map<String, String> options)
                throws IOException, InterruptedException {
            return HttpConnection.open(TestServer.HTTP_1, server.url("/test/" + document), options, Format.SSE);
        }
    }

    @Nested
    class NdjsonOverHttp2 extends OnNetty {
        @Override
        Connection connect(TestServer server, String document, Map<String, String> options)
                throws IOException, InterruptedException {
            return HttpConnection.open(TestServer.HTTP_2, server.url("/test/" + document), options, Format.NDJSON);
        }
    }

    @Nested
    class WebSocket extends OnNetty {
        @Override
        Connection connect(TestServer server, String document, Map<String, String> options) {
            Json given = Json.object();
            options.forEach(given::with);
            return new TestSocket(server.url("/pjs/ws"))
                    .send(Json.object()
                            .with("type", "subscribe")
                            .with("stream", "a")
                            .with("document", document)
                            .with("options", given)
                            .toString());
        }
    }
}
