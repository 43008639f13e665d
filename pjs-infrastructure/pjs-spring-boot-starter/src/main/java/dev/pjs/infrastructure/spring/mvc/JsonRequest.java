package dev.pjs.infrastructure.spring.mvc;

import dev.pjs.infrastructure.spring.answer.PjsRequest;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.util.WebUtils;

/** A request that names PJS, as Spring sees it: it accepts JSON, and what is read of its body is noted. */
final class JsonRequest extends HttpServletRequestWrapper {
    private final PjsRequest asked;
    private final String accept;
    private @Nullable BufferedReader reader;

    JsonRequest(HttpServletRequest request, PjsRequest asked) {
        super(request);
        this.asked = asked;
        this.accept = asked.acceptForSpring();
    }

    @Override
    public @Nullable String getHeader(String name) {
        return name.equalsIgnoreCase(HttpHeaders.ACCEPT) ? accept : super.getHeader(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        return name.equalsIgnoreCase(HttpHeaders.ACCEPT)
                ? Collections.enumeration(List.of(accept))
                : super.getHeaders(name);
    }

    @Override
    public BufferedReader getReader() throws IOException {
        if (reader == null) {
            String charset = Objects.requireNonNullElse(getCharacterEncoding(), WebUtils.DEFAULT_CHARACTER_ENCODING);
            reader = new BufferedReader(new InputStreamReader(getInputStream(), charset));
        }
        return reader;
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        ServletInputStream body = super.getInputStream();
        return new ServletInputStream() {
            @Override
            public int read() throws IOException {
                int next = body.read();
                if (next >= 0) {
                    asked.bodyRead(ByteBuffer.wrap(new byte[] {(byte) next}));
                }
                return next;
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = body.read(buffer, offset, length);
                if (count > 0) {
                    asked.bodyRead(ByteBuffer.wrap(buffer, offset, count));
                }
                return count;
            }

            @Override
            public boolean isFinished() {
                return body.isFinished();
            }

            @Override
            public boolean isReady() {
                return body.isReady();
            }

            @Override
            public void setReadListener(ReadListener listener) {
                body.setReadListener(listener);
            }

            @Override
            public void close() throws IOException {
                body.close();
            }
        };
    }
}
