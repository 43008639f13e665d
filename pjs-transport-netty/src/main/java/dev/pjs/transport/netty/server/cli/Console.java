package dev.pjs.transport.netty.server.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Standard output and error. Unlike {@code System.out}, a failed write here is not swallowed. */
final class Console {
    private static final int FILE_TYPE = 0xF000;
    private static final int PIPE = 0x1000;
    private static final int SOCKET = 0xC000;

    private Console() {}

    /** The process that reads standard output has closed it, as {@code head} does. This is not an error. */
    static final class ClosedPipeException extends IOException {
        private static final long serialVersionUID = 1;
    }

    /** Returns standard output, unbuffered. */
    static OutputStream out() {
        return new FileOutputStream(FileDescriptor.out) {
            @Override
            public void write(byte[] bytes) throws IOException {
                write(bytes, 0, bytes.length);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                try {
                    super.write(bytes, offset, length);
                } catch (IOException failure) {
                    throw isPipe()
                            ? new ClosedPipeException()
                            : new IOException("standard output: " + failure.getMessage(), failure);
                }
            }
        };
    }

    static void print(String text) throws IOException {
        out().write(text.getBytes(StandardCharsets.UTF_8));
    }

    /** Prints one line on standard error. */
    static void warn(String message) {
        System.err.writeBytes(("pjs: " + printable(message) + '\n').getBytes(StandardCharsets.UTF_8));
        System.err.flush();
    }

    /** Replaces control characters, line separators and bidirectional overrides with {@code ?}. */
    static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]", "?");
    }

    /** Whether standard output (1) or standard error (2) is a terminal. */
    static boolean isTerminal(int descriptor) {
        try {
            return Path.of("/dev/fd/" + descriptor).toRealPath().toString().matches("/dev/(pts/|tty).*");
        } catch (IOException unknown) {
            return false;
        }
    }

    /** Whether standard output is a pipe or socket. The "Broken pipe" message is localized, so it cannot be matched. */
    private static boolean isPipe() {
        try {
            int type = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & FILE_TYPE;
            return type == PIPE || type == SOCKET;
        } catch (IOException | UnsupportedOperationException unknown) {
            return false;
        }
    }
}
