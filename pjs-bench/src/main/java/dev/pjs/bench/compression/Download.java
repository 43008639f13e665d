package dev.pjs.bench.compression;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/** A response body as it was on the wire. */
final class Download {
    static final String BROWSER = "gzip, deflate, br, zstd";

    private final URI uri;
    private final String coding;
    private final byte[] wire;

    /** Requests it on a new connection. */
    Download(URI uri, String acceptEncoding) throws IOException {
        this.uri = uri;
        URLConnection request = uri.toURL().openConnection();
        request.setRequestProperty("Accept", "*/*");
        request.setRequestProperty("Accept-Encoding", acceptEncoding);
        request.setRequestProperty("Connection", "close");
        try (InputStream body = request.getInputStream()) {
            wire = body.readAllBytes();
        }
        coding = String.valueOf(request.getContentEncoding());
    }

    int size() {
        return wire.length;
    }

    /** Throws unless the body is compressed, and decodes to these bytes. */
    Download checked(byte[] expected) throws IOException {
        if (!Arrays.equals(decode(wire.length, expected.length + 1), expected)) {
            throw new IOException(uri + " gave other bytes than expected");
        }
        return this;
    }

    /** The length of the shortest beginning of the body from which so many bytes can be decoded. */
    int bytesToDecode(int count) throws IOException {
        int tooFew = 0;
        int enough = wire.length;
        while (enough - tooFew > 1) {
            int middle = (tooFew + enough) >>> 1;
            if (decode(middle, count).length == count) {
                enough = middle;
            } else {
                tooFew = middle;
            }
        }
        return enough;
    }

    private byte[] decode(int wireBytes, int maxBytes) throws IOException {
        InputStream coded = new ByteArrayInputStream(wire, 0, wireBytes);
        try (InputStream plain = switch (coding) {
            case "gzip" -> new GZIPInputStream(coded);
            case "zstd" -> new ZstdInputStreamNoFinalizer(coded).setContinuous(true);
            default -> throw new IOException(uri + " came in neither gzip nor zstd");
        }) {
            return plain.readNBytes(maxBytes);
        } catch (EOFException cutShort) {
            return new byte[0];
        }
    }
}
