package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.Row;
import dev.pjs.infrastructure.record.io.InputDecoder;
import dev.pjs.infrastructure.record.scan.ArrayCursor;
import dev.pjs.infrastructure.record.scan.InputWindow;
import dev.pjs.infrastructure.record.scan.SequenceCursor;
import dev.pjs.infrastructure.record.scan.TextCursor;
import dev.pjs.infrastructure.record.scan.TransposingCursor;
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
public final class JsonTextSource implements RowSource {

    public interface Opener {
        InputStream open() throws IOException;
    }

    private final Opener opener;
    private final Closeable unopened;
    private final boolean repeatable;
    private final String name;
    private final long size;
    private long bytesRead;

    private JsonTextSource(Opener opener, Closeable unopened, boolean repeatable, String name, long size) {
        this.opener = opener;
        this.unopened = unopened;
        this.repeatable = repeatable;
        this.name = name.toLowerCase(Locale.ROOT);
        this.size = size;
    }

    public static JsonTextSource of(InputStream in) {
        return new JsonTextSource(() -> in, in, false, "", 0);
    }

    public static JsonTextSource stored(Opener opener, String name, long size) {
        return new JsonTextSource(opener, () -> {}, true, name, size);
    }

    public static JsonTextSource of(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory");
        }
        long size = Files.size(file);
        return Files.isRegularFile(file)
                ? stored(() -> Files.newInputStream(file), file.toString(), size)
                // Files.newInputStream seeks in available(), which fails on a pipe.
                : new JsonTextSource(() -> new FileInputStream(file.toFile()), () -> {}, false, file.toString(), 0);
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
        unopened.close();
    }

    @Override
    public RowCursor open(ReadOptions readOptions) {
        bytesRead = 0;
        return new RowCursor() {
            private InputStream in = InputStream.nullInputStream();
            private @Nullable TextCursor records;

            @Override
            public @Nullable Row next() throws IOException {
                return opened().next();
            }

            @Override
            public @Nullable TextCursor text() throws IOException {
                return repeatable ? opened() : null;
            }

            private TextCursor opened() throws IOException {
                if (records == null) {
                    in = new CountingInputStream(opener.open());
                    try {
                        in = InputDecoder.decompressed(in);
                        InputStream utf8 = readOptions.repaired(InputDecoder.utf8(in));
                        records = records(new InputWindow(utf8, readOptions.limits), readOptions);
                    } catch (EOFException | ZipException | CharConversionException corrupt) {
                        throw new RecordException(0, InputWindow.describe(corrupt));
                    }
                }
                return records;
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

    private TextCursor records(InputWindow window, ReadOptions readOptions) throws IOException {
        if (readOptions.byColumn) {
            return new TransposingCursor(window, readOptions.keyColumn);
        } else if (readOptions.array != null) {
            return new ArrayCursor(window, readOptions.array, readOptions.keyColumn, readOptions.warnings);
        } else if (readOptions.lines) {
            return new SequenceCursor(window, warning -> {});
        }
        // This does not skip a record separator, so the arrays of an RFC 7464 sequence are records.
        int first = window.peek();
        if (first == InputWindow.END && isNamed("json")) {
            throw new RecordException(0, "expected JSON, but the input is empty");
        }
        return first == '[' && !isNamed("jsonl|ndjson")
                ? new ArrayCursor(window, null, readOptions.keyColumn, readOptions.warnings)
                : new SequenceCursor(window, readOptions.warnings);
    }

    private boolean isNamed(String extensions) {
        return name.matches("(?s).*\\.(" + extensions + ")(\\.gz|\\.zst)?");
    }

    private final class CountingInputStream extends FilterInputStream {
        CountingInputStream(InputStream in) {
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
