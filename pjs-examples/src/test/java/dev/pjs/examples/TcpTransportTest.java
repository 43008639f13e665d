package dev.pjs.examples;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.application.kit.Connection;
import dev.pjs.application.kit.HttpConnection;
import dev.pjs.application.kit.RunningTransport;
import dev.pjs.application.kit.TransportContract;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.StreamProvider;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;

class TcpTransportTest extends TransportContract {
    @Override
    protected boolean carriesWatches() {
        return true;
    }

    @Override
    protected RunningTransport serve(StreamProvider provider, Settings settings) throws IOException {
        TcpTransport server = new TcpTransport(provider, settings);
        return new RunningTransport() {
            @Override
            public Connection connect(String document, Map<String, String> options) throws IOException {
                Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
                socket.getOutputStream().write((document + '?' + HttpConnection.query(options) + '\n').getBytes(UTF_8));
                return new Lines(socket, new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)));
            }

            @Override
            public void close() throws IOException {
                server.close();
            }
        };
    }

    private record Lines(Socket socket, BufferedReader lines) implements Connection {
        @Override
        public String read() throws IOException {
            return lines.readLine();
        }

        @Override
        public void close() throws IOException {
            socket.close();
        }
    }
}
