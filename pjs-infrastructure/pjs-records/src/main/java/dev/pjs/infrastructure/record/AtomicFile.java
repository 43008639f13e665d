package dev.pjs.infrastructure.record;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** A file that is written under a hidden name beside its own, and renamed once it is whole and on the disk. */
final class AtomicFile implements Destination {
    private final Path target;
    private final Path part;
    private final FileChannel channel;
    private final Thread cleanUp = new Thread(this::deletePart, "pjs-remove-part");

    private AtomicFile(Path target) throws IOException {
        this.target = target;
        this.part = target.resolveSibling(".pjs-" + UUID.randomUUID() + ".part");
        hook(() -> Runtime.getRuntime().addShutdownHook(cleanUp));
        try {
            channel = FileChannel.open(part, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (IOException failure) {
            unhook();
            throw failure instanceof AccessDeniedException
                    ? new AccessDeniedException(target.toString())
                    : named(failure);
        }
    }

    /** The failure under the name that the user knows. */
    private IOException named(IOException failure) {
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        IOException named = new FileSystemException(
                target.toString(), null, failure instanceof NoSuchFileException ? "its folder does not exist" : reason);
        named.initCause(failure);
        return named;
    }

    private void unhook() {
        hook(() -> Runtime.getRuntime().removeShutdownHook(cleanUp));
    }

    /** A link is followed, a replaced file's permissions are kept, and a device or a pipe is simply written to. */
    static Destination open(Path file) throws IOException {
        if (!Files.exists(file)) {
            return new AtomicFile(file);
        } else if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory");
        } else if (!Files.isRegularFile(file)) {
            return new Device(Files.newOutputStream(file));
        }
        AtomicFile replacement = new AtomicFile(file.toRealPath());
        PosixFileAttributeView old = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        try {
            if (old != null) {
                Files.setPosixFilePermissions(
                        replacement.part, old.readAttributes().permissions());
            }
        } catch (IOException failure) {
            replacement.abandon();
            throw failure;
        }
        return replacement;
    }

    @Override
    public OutputStream stream() {
        return new FilterOutputStream(Channels.newOutputStream(channel)) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                try {
                    out.write(bytes, offset, length);
                } catch (IOException failure) {
                    throw named(failure);
                }
            }
        };
    }

    @Override
    public boolean isLive() {
        return false;
    }

    @Override
    public void commit() throws IOException {
        channel.force(false);
        channel.close();
        Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
        unhook();
    }

    @Override
    public void abandon() throws IOException {
        try {
            channel.close();
        } finally {
            Files.deleteIfExists(part);
            unhook();
        }
    }

    private void deletePart() {
        try {
            Files.deleteIfExists(part);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void hook(Runnable change) {
        try {
            change.run();
        } catch (IllegalStateException shuttingDown) {
            // The hooks are running already, and one of them may be what writes this file.
        }
    }

    private record Device(OutputStream stream) implements Destination {
        @Override
        public void commit() throws IOException {
            stream.close();
        }

        @Override
        public void abandon() throws IOException {
            stream.close();
        }
    }
}
