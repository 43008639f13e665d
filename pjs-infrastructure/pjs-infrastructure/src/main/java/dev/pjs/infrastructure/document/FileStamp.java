package dev.pjs.infrastructure.document;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;

/**
 * The attributes that identify one version of a file. The status change time catches tools that restore the modification
 * time.
 */
record FileStamp(Map<String, Object> attributes) {
    static FileStamp of(Path file) throws IOException {
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        return new FileStamp(Files.readAttributes(
                file,
                unix ? "unix:size,lastModifiedTime,fileKey,ctime" : "size,lastModifiedTime,fileKey,creationTime"));
    }

    long size() {
        return (Long) Objects.requireNonNull(attributes.get("size"));
    }

    /** Whether the other stamp is of the same file, and not of one that was renamed over it. True if that is unknown. */
    boolean isSameFile(FileStamp other) {
        return Objects.equals(attributes.get("fileKey"), other.attributes.get("fileKey"));
    }
}
