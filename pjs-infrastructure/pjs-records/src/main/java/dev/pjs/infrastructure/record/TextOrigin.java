package dev.pjs.infrastructure.record;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.Row;
import dev.pjs.document.JsonPointer;
import java.io.CharConversionException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Records in JSON text: a file, a stored document, or a stream that can be read once. */
final class TextOrigin implements Origin {

    interface Opener {
        InputStream open() throws IOException;
    }

    private final Opener opener;
    private final Closeable unread;
    private final boolean repeatable;
    private final String name;
    private final long size;
    private long bytesRead;

    private TextOrigin(Opener opener, Closeable unread, boolean repeatable, String name, long size) {
        this.opener = opener;
        this.unread = unread;
        this.repeatable = repeatable;
        this.name = name.toLowerCase(Locale.ROOT);
        this.size = size;
    }

    static TextOrigin of(InputStream in) {
        return new TextOrigin(() -> in, in, false, "", 0);
    }

    static TextOrigin stored(Opener opener, String name, long size) {
        return new TextOrigin(opener, () -> {}, true, name, size);
    }

    static TextOrigin of(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory");
        }
        long size = Files.size(file);
        return Files.isRegularFile(file)
                ? stored(() -> Files.newInputStream(file), file.toString(), size)
                // A channel's stream seeks to learn what is available, which a pipe refuses.
                : new TextOrigin(() -> new FileInputStream(file.toFile()), () -> {}, false, file.toString(), 0);
    }

    @Override
    public boolean isRepeatable() {
        return repeatable;
    }

    @Override
    public double fraction() {
        return size > 0 ? Math.min(1, (double) bytesRead / size) : -1;
    }

    @Override
    public void discard() throws IOException {
        unread.close();
    }

    @Override
    public Cursor open(Reading reading) {
        bytesRead = 0;
        return new Cursor() {
            private InputStream in = InputStream.nullInputStream();
            private @Nullable TextCursor records;

            @Override
            public @Nullable Row next() throws IOException {
                if (records == null) {
                    in = new Counted(opener.open());
                    try {
                        in = Decoding.decompressed(in);
                        records = records(new Window(Decoding.utf8(in), reading.limits), reading);
                    } catch (EOFException | ZipException | CharConversionException bad) {
                        throw new RecordException(0, Window.damage(bad));
                    }
                }
                return records.next();
            }

            @Override
            public boolean isReady() {
                return repeatable || (records != null && records.hasLoaded());
            }

            @Override
            public void close() throws IOException {
                in.close();
            }
        };
    }

    private TextCursor records(Window window, Reading reading) throws IOException {
        if (reading.array != null) {
            return new ArrayCursor(window, reading.array);
        } else if (reading.lines || isNamed("jsonl|ndjson")) {
            return new LinesCursor(window);
        } else if (window.peek() == Window.END && isNamed("json")) {
            throw new RecordException(0, "expected JSON, but the input is empty");
        }
        return window.peek() == '[' ? new ArrayCursor(window, JsonPointer.ROOT) : new LinesCursor(window);
    }

    private boolean isNamed(String extensions) {
        return name.matches("(?s).*\\.(" + extensions + ")(\\.gz|\\.zst)?");
    }

    private final class Counted extends FilterInputStream {
        Counted(InputStream in) {
            super(in);
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = in.read(into, offset, length);
            bytesRead += Math.max(0, count);
            return count;
        }
    }
}
