package dev.pjs.infrastructure.document;

import dev.pjs.application.request.Problem;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/**
 * Reads one version of a file, or fails: after each read it checks that nobody has written to the file. A file that is
 * deleted, or replaced by renaming, keeps its bytes for those who have it open, so it is read to its end.
 */
final class UnchangedFileInput extends InputStream {
    private final Path file;
    private final FileStamp stamp;
    private final FileChannel channel;

    private UnchangedFileInput(Path file, FileStamp stamp, FileChannel channel) {
        this.file = file;
        this.stamp = stamp;
        this.channel = channel;
    }

    /** Throws {@link #changed} if the file no longer has this stamp. */
    static InputStream open(Path file, FileStamp stamp) throws IOException {
        FileChannel channel = FileChannel.open(file, LinkOption.NOFOLLOW_LINKS);
        try {
            if (!FileStamp.of(file).equals(stamp)) {
                throw changed();
            }
            return new UnchangedFileInput(file, stamp, channel);
        } catch (IOException | RuntimeException failure) {
            channel.close();
            throw failure;
        }
    }

    static Problem changed() {
        return Problem.unavailable("the file is being written, or has changed while it was read");
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = channel.read(ByteBuffer.wrap(into, offset, length));
        if (channel.size() != stamp.size() || isModified()) {
            throw changed();
        }
        return count;
    }

    @Override
    public int available() throws IOException {
        return (int) Math.min(Integer.MAX_VALUE, Math.max(0, stamp.size() - channel.position()));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    private boolean isModified() throws IOException {
        try {
            FileStamp now = FileStamp.of(file);
            return now.isSameFile(stamp) && !now.equals(stamp);
        } catch (NoSuchFileException deleted) {
            return false;
        }
    }
}
