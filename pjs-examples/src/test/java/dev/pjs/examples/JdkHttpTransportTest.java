package dev.pjs.examples;

import dev.pjs.application.kit.Connection;
import dev.pjs.application.kit.HttpConnection;
import dev.pjs.application.kit.RunningTransport;
import dev.pjs.application.kit.TransportContract;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.StreamProvider;
import java.io.IOException;
import java.net.http.HttpClient;
import java.util.Map;

class JdkHttpTransportTest extends TransportContract {
    @Override
    protected boolean carriesWatches() {
        return true;
    }

    @Override
    protected RunningTransport serve(StreamProvider provider, Settings settings) throws IOException {
        JdkHttpTransport server = new JdkHttpTransport(provider, settings);
        return new RunningTransport() {
            @Override
            public Connection connect(String document, Map<String, String> options)
                    throws IOException, InterruptedException {
                String url = "http://127.0.0.1:" + server.port() + '/' + document;
                return HttpConnection.open(HttpClient.newHttpClient(), url, options, Format.SSE);
            }

            @Override
            public void close() {
                server.close();
            }
        };
    }
}
