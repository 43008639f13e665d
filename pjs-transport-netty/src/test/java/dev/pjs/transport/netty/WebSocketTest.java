package dev.pjs.transport.netty;

import static dev.pjs.testing.Streams.array;
import static dev.pjs.testing.Streams.flat;
import static dev.pjs.testing.Streams.receive;
import static dev.pjs.transport.netty.TestServer.json;
import static dev.pjs.transport.netty.TestServer.settingsOf;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.kit.ScriptedSource;
import dev.pjs.frame.Plan;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NoLeaks.class)
class WebSocketTest {
    private static final String HANDSHAKE = """
            GET /pjs/ws HTTP/1.1
            Host: test
            Connection: Upgrade
            Upgrade: websocket
            Sec-WebSocket-Version: 13
            Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==
            Sec-WebSocket-Extensions: permessage-deflate

            """;

    @Test
    void streamsPostedAndGivenDocumentsWithOptions() throws Exception {
        try (TestServer server = new TestServer();
                TestSocket socket = new TestSocket(server.url("/pjs/ws"))) {
            String session =
                    json(server.post("/pjs/sessions", "")).get("session_id").asText();
            server.post("/pjs/stream/" + session, "{\"data\":[19.90]}");

            socket.send("{'type':'subscribe','stream':'b','session_id':'" + session + "'}");
            assertThat(receive(socket.readStream()).document()).hasToString("[19.90]");
            socket.send(
                    "{'type':'encode','stream':'b','data':{'a':1e400,'b':2},'options':{'rules':['$.b=low'],'priority':50}}");
            assertThat(receive(socket.readStream()).document()).hasToString("{\"a\":1e400}");
        }
    }

    @Test
    void aBadMessageGetsAnErrorFrameAndLeavesTheConnectionOpen() throws Exception {
        try (TestServer server = new TestServer("max_depth=8", "max_body_bytes=100KB");
                TestSocket socket = new TestSocket(server.url("/ws"))) {
            assertThat(socket.send("{oops").read()).contains("\"code\":\"invalid_json\"");
            assertThat(socket.send("{'type':'dance','stream':'a'}").read())
                    .contains("type: 'dance'")
                    .endsWith("\"stream\":\"a\"}");
            assertThat(socket.send("{'type':'encode','data':1}").read()).contains("'stream' is missing");
            assertThat(socket.send("{'type':'subscribe','stream':'a'}").read())
                    .contains("either 'document' or 'session_id'");
            assertThat(socket.send("{'type':'subscribe','stream':'a','document':'../x'}")
                            .read())
                    .contains("not_found");
            assertThat(socket.send("{'type':'pause','stream':'never'}").read()).contains("stream_not_found");
            assertThat(socket.send("{'type':'encode','stream':'a','data':1,'options':{'rule':[]}}")
                            .read())
                    .contains("unknown member 'rule'");
            assertThat(socket.send("{'type':'encode','stream':'a','data':" + "[".repeat(9) + "]".repeat(9) + "}")
                            .read())
                    .contains("the limit is 8 (max_depth)");
            socket.socket.sendBinary(ByteBuffer.allocate(1), true).join();
            assertThat(socket.read()).contains("expected a text message");
            socket.socket.sendText(" ".repeat(60_000), false).join();
            assertThat(socket.send(" ".repeat(60_000)).read()).contains("the limit is 100000 (max_body_bytes)");

            assertThat(receive(socket.send("{'type':'encode','stream':'a','data':7}")
                                    .readStream())
                            .document())
                    .hasToString("7");
        }
    }

    @Test
    void aCriticalStreamOvertakesBulkThatTheReaderHasNotTaken() throws Exception {
        Plan bulk = flat(array(2_500_000, i -> i), "$=low");
        ScriptedSource source = new ScriptedSource(bulk);
        try (TestServer server = new TestServer((name, options) -> source, settingsOf());
                TestSocket socket = new TestSocket(server.url("/ws"))) {
            socket.send("{'type':'subscribe','stream':'bulk','document':'any'}").read();
            socket.send("{'type':'encode','stream':'alert','data':{'fire':true},'options':{'rules':['$=critical']}}");
            server.awaitMetric("pjs_active_streams", 2);

            long ahead = 0;
            for (String frame = socket.read(); !frame.contains("fire"); frame = socket.read()) {
                ahead += frame.length();
            }

            // What was ahead is what the client's kernel had taken already.
            assertThat(ahead).isLessThan(bulk.document().size() / 2);
        }
    }

    @Test
    void aPausedStreamWaitsWhileOthersGoOn() throws Exception {
        ScriptedSource source = new ScriptedSource(flat("[1]")).holdAfter(1);
        try (TestServer server = new TestServer((name, options) -> source, settingsOf());
                TestSocket socket = new TestSocket(server.url("/ws"))) {
            socket.send("{'type':'subscribe','stream':'a','document':'any'}").read();
            socket.send("{'type':'pause','stream':'a'}")
                    .send("{'type':'encode','stream':'b','data':1}")
                    .readStream();
            source.release();

            assertThat(socket.send("{'type':'encode','stream':'c','data':1}").readStream())
                    .allMatch(frame -> frame.endsWith("\"c\"}"));
            assertThat(socket.send("{'type':'resume','stream':'a'}").readStream())
                    .hasSize(2)
                    .allMatch(frame -> frame.endsWith("\"a\"}"));
        }
    }

    @Test
    void deflatesMessagesAndRefusesOneThatInflatesPastTheLimit() throws Exception {
        try (TestServer server = new TestServer("max_body_bytes=50KB");
                Socket socket = server.raw(HANDSHAKE)) {
            DataInputStream in = new DataInputStream(socket.getInputStream());
            assertThat(head(in)).startsWith("HTTP/1.1 101").contains("permessage-deflate");

            sendDeflated(socket, "{\"type\":\"encode\",\"stream\":\"a\",\"data\":7}");
            assertThat(in.readUnsignedByte()).as("final, compressed, text").isEqualTo(0xC1);
            Inflater inflater = new Inflater(true);
            inflater.setInput(in.readNBytes(in.readUnsignedByte()));
            byte[] frame = new byte[200];
            assertThat(new String(frame, 0, inflater.inflate(frame), UTF_8)).startsWith("{\"type\":\"skeleton\"");

            sendDeflated(socket, " ".repeat(60_000));
            assertThat(new String(in.readAllBytes(), ISO_8859_1)).endsWith("the limit is 50000 (max_body_bytes)");
        }
    }

    @Test
    void messagesShareTheUploadBudgetAndGiveItBack() throws Exception {
        String large = "{'type':'encode','stream':'a','data':'" + "x".repeat(60_000) + "'}";
        try (TestServer server = new TestServer("upload_memory=100KB");
                TestSocket socket = new TestSocket(server.url("/ws"))) {
            for (int i = 0; i < 5; i++) {
                assertThat(socket.send(large).readStream()).last().asString().contains("complete");
            }
            try (Socket upload = server.raw(
                    "POST /pjs/encode HTTP/1.1\nHost: localhost\nExpect: 100-continue\nContent-Length: 200000\n\n")) {
                assertThat(head(new DataInputStream(upload.getInputStream()))).startsWith("HTTP/1.1 100");
                upload.getOutputStream().write(new byte[150_000]);
                while (server.uploads().used() < 150_000) {
                    Thread.sleep(5);
                }

                // Not awaited, because the close may overtake the end of the message.
                socket.socket.sendText(large, true);

                assertThat(socket.read()).startsWith("closed 1013 ").contains("upload_memory");
            }
        }
    }

    @Test
    void pingsAndDropsAPeerThatNeverAnswers() throws Exception {
        try (TestServer server = new TestServer("heartbeat=50ms", "stall_timeout=400ms");
                Socket socket = server.raw(HANDSHAKE)) {
            DataInputStream in = new DataInputStream(socket.getInputStream());
            head(in);

            assertThat(in.readAllBytes()).as("a ping, and in the end a close").startsWith(0x89, 0);
        }
    }

    private static String head(DataInputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n") < 0) {
            head.append((char) in.readUnsignedByte());
        }
        return head.toString();
    }

    /** As one short frame, with a mask of zeros. */
    private static void sendDeflated(Socket socket, String text) throws IOException {
        Deflater deflater = new Deflater(9, true);
        deflater.setInput(text.getBytes(UTF_8));
        byte[] frame = new byte[6 + 125];
        int length = deflater.deflate(frame, 6, 125, Deflater.SYNC_FLUSH) - 4;
        frame[0] = (byte) 0xC1;
        frame[1] = (byte) (0x80 | length);
        socket.getOutputStream().write(Arrays.copyOf(frame, 6 + length));
    }
}
