package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.infrastructure.spring.json.ApplicationMapper;
import dev.pjs.infrastructure.spring.json.BodyWriter;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;

/**
 * The response while Spring handles a return value. If PJS takes the body, Spring still sets the status and the headers, but
 * what it writes is thrown away, and the response stays uncommitted.
 */
final class Interception extends HttpServletResponseWrapper {
    private final boolean dropsValidators;
    private @Nullable Object value;
    private @Nullable BodyWriter writer;

    /** An update or a watch has no {@code ETag} or {@code Last-Modified}, and not every server can remove a header. */
    Interception(HttpServletResponse response, boolean dropsValidators) {
        super(response);
        this.dropsValidators = dropsValidators;
    }

    /** Keeps a body for PJS to send, and gives what the converter is to write in its place. */
    Object take(Object body, Type declared, ApplicationMapper mapper) {
        value = mapper.valueOf(body);
        return mapper.probe(body, declared, reported -> writer = reported);
    }

    /** Null if Spring has written the body. */
    @Nullable
    Object value() {
        return value;
    }

    BodyWriter writer() {
        return Objects.requireNonNull(writer, "the converter did not serialize the body that it was given");
    }

    @Override
    public void setHeader(String name, String text) {
        if (keeps(name)) {
            super.setHeader(name, text);
        }
    }

    @Override
    public void addHeader(String name, String text) {
        if (keeps(name)) {
            super.addHeader(name, text);
        }
    }

    @Override
    public void setDateHeader(String name, long date) {
        if (keeps(name)) {
            super.setDateHeader(name, date);
        }
    }

    @Override
    public void setContentLengthLong(long length) {
        if (value == null) {
            super.setContentLengthLong(length);
        }
    }

    @Override
    public void flushBuffer() throws IOException {
        if (value == null) {
            super.flushBuffer();
        }
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        return value == null ? super.getOutputStream() : new Discarding();
    }

    private boolean keeps(String header) {
        if (header.equalsIgnoreCase(HttpHeaders.CONTENT_LENGTH)) {
            return value == null;
        }
        return !dropsValidators
                || !(header.equalsIgnoreCase(HttpHeaders.ETAG) || header.equalsIgnoreCase(HttpHeaders.LAST_MODIFIED));
    }

    private static final class Discarding extends ServletOutputStream {
        @Override
        public void write(int unused) {}

        @Override
        public void write(byte[] unused, int offset, int length) {}

        @Override
        public boolean isReady() {
            return true;
        }

        @Override
        public void setWriteListener(WriteListener listener) {
            throw new IllegalStateException("a converter writes with blocking calls");
        }
    }
}
