package dev.pjs.infrastructure.record.text;

import java.io.IOException;
import java.io.OutputStream;

/** Indents the minified JSON written to it, as {@code JSON.stringify} would. Values are copied unchanged. */
public final class IndentingOutputStream extends OutputStream {
    private final OutputStream out;
    private final int spaces;
    private int depth;
    private boolean inString;
    private boolean escaped;
    private boolean justOpened;

    public IndentingOutputStream(OutputStream out, int spaces) {
        this.out = out;
        this.spaces = spaces;
    }

    @Override
    public void write(byte[] json, int offset, int length) throws IOException {
        for (int i = offset; i < offset + length; i++) {
            write(json[i]);
        }
    }

    @Override
    public void write(int c) throws IOException {
        if (inString) {
            inString = escaped || c != '"';
            escaped = !escaped && c == '\\';
            out.write(c);
            return;
        }
        boolean closes = c == '}' || c == ']';
        depth -= closes ? 1 : 0;
        if (closes != justOpened) {
            newLine();
        }
        out.write(c);
        inString = c == '"';
        justOpened = c == '{' || c == '[';
        depth += justOpened ? 1 : 0;
        if (c == ',') {
            newLine();
        } else if (c == ':') {
            out.write(' ');
        }
    }

    private void newLine() throws IOException {
        out.write('\n');
        for (int i = 0; i < depth * spaces; i++) {
            out.write(' ');
        }
    }
}
