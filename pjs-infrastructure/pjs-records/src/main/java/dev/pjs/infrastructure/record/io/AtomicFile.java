package dev.pjs.infrastructure.record.io;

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

/**
 * A file that is written under a hidden temporary name in the same directory, and renamed once it is complete and
 * synced to disk. The temporary file is deleted on abort, or by a shutdown hook if the JVM exits first.
 */
public final class AtomicFile implements Destination {
    private final Path target;
    private final Path temporary;
    private final FileChannel channel;
    private final Thread shutdownHook = new Thread(this::deleteTemporary, "pjs-remove-part");

    private AtomicFile(Path target) throws IOException {
        this.target = target;
        this.temporary = target.resolveSibling(".pjs-" + UUID.randomUUID() + ".part");
        changeHooks(() -> Runtime.getRuntime().addShutdownHook(shutdownHook));
        try {
            channel = FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        } catch (IOException failure) {
            removeShutdownHook();
            throw failure instanceof AccessDeniedException
                    ? new AccessDeniedException(target.toString())
                    : withTargetName(failure);
        }
    }

    /** Restates an error with the target's path, because the user has never seen the temporary one. */
    private IOException withTargetName(IOException failure) {
        String reason = failure instanceof FileSystemException system ? system.getReason() : failure.getMessage();
        IOException renamed = new FileSystemException(
                target.toString(), null, failure instanceof NoSuchFileException ? "its folder does not exist" : reason);
        renamed.initCause(failure);
        return renamed;
    }

    private void removeShutdownHook() {
        changeHooks(() -> Runtime.getRuntime().removeShutdownHook(shutdownHook));
    }

    /**
     * Opens a file for writing. A symbolic link is followed, and a replaced file keeps its permissions. A device or a
     * named pipe cannot be replaced, so it is written directly.
     */
    public static Destination open(Path file) throws IOException {
        if (!Files.exists(file)) {
            return new AtomicFile(file);
        } else if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a directory");
        } else if (!Files.isRegularFile(file)) {
            return new DirectDestination(Files.newOutputStream(file));
        }
        AtomicFile replacement = new AtomicFile(file.toRealPath());
        PosixFileAttributeView old = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        try {
            if (old != null) {
                Files.setPosixFilePermissions(
                        replacement.temporary, old.readAttributes().permissions());
            }
        } catch (IOException failure) {
            replacement.abort();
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
                    throw withTargetName(failure);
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
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
        removeShutdownHook();
    }

    @Override
    public void abort() throws IOException {
        try {
            channel.close();
        } finally {
            Files.deleteIfExists(temporary);
            removeShutdownHook();
        }
    }

    private void deleteTemporary() {
        try {
            Files.deleteIfExists(temporary);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void changeHooks(Runnable change) {
        try {
            change.run();
        } catch (IllegalStateException shuttingDown) {
            // The JVM is shutting down, so hooks cannot change. Go on: a shutdown hook may be writing this file.
        }
    }

    private record DirectDestination(OutputStream stream) implements Destination {
        @Override
        public void commit() throws IOException {
            stream.close();
        }

        @Override
        public void abort() throws IOException {
            stream.close();
        }
    }
}
