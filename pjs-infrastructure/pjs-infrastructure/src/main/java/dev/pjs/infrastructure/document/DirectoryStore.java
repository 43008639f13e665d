package dev.pjs.infrastructure.document;

import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.priority.Rule;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Serves the regular files under a directory. Files and folders whose names begin with a dot, and links that lead
 * outside the directory, are treated as not found.
 */
final class DirectoryStore implements DocumentStore {
    /** A listing looks at this many files and folders at most. */
    private static final int MAX_LISTED_ENTRIES = 200_000;

    private static final String SCHEMA_SUFFIX = ".schema.json";

    private final Path directory;

    /**
     * The file attributes that identify a version. The status change time catches tools that restore the modification
     * time.
     */
    private final String stamp;

    DirectoryStore(Path directory) {
        if (!Files.isDirectory(directory)) {
            throw new IllegalArgumentException("directory: " + directory + " is not a directory");
        }
        this.directory = directory;
        boolean unix = directory.getFileSystem().supportedFileAttributeViews().contains("unix");
        this.stamp = unix ? "unix:size,lastModifiedTime,fileKey,ctime" : "size,lastModifiedTime,creationTime";
    }

    @Override
    public List<Listing> list(int limit) throws IOException {
        Path root = directory.toRealPath();
        List<Listing> found = new ArrayList<>();
        Files.walkFileTree(root, new SimpleFileVisitor<>() {
            private int visits;

            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                return isHidden(root.relativize(folder)) ? FileVisitResult.SKIP_SUBTREE : proceed();
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                String path = root.relativize(file)
                        .toString()
                        .replace(file.getFileSystem().getSeparator(), "/");
                boolean listed =
                        path.toLowerCase(Locale.ROOT).matches("(?s).*\\.[a-z]*json") && !path.endsWith(SCHEMA_SUFFIX);
                Optional<Path> real = listed ? resolve(path) : Optional.empty();
                if (real.isPresent()) {
                    found.add(new Listing(path, Files.size(real.get())));
                }
                return proceed();
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
                return proceed();
            }

            private FileVisitResult proceed() {
                return ++visits > MAX_LISTED_ENTRIES ? FileVisitResult.TERMINATE : FileVisitResult.CONTINUE;
            }
        });
        return found.stream()
                .sorted(Comparator.comparing(Listing::path))
                .limit(limit)
                .toList();
    }

    @Override
    public Optional<Version> find(String path) throws IOException {
        Optional<Path> file = resolve(path);
        if (file.isEmpty()) {
            return Optional.empty();
        }
        Optional<Path> schemaFile = sibling(path, file.get(), SCHEMA_SUFFIX);
        Optional<Version> schema = schemaFile.isEmpty()
                ? Optional.empty()
                : Optional.of(version(schemaFile.get(), Optional.empty(), Optional.empty()));
        return Optional.of(version(file.get(), sibling(path, file.get(), ".rules"), schema));
    }

    private Version version(Path file, Optional<Path> rules, Optional<Version> schema) throws IOException {
        return new FileVersion(file, Files.readAttributes(file, stamp), rules, schema);
    }

    /** The file with the same base name and another suffix, if it exists. */
    private Optional<Path> sibling(String path, Path file, String suffix) throws IOException {
        return resolve(path.replaceFirst("\\.[^./]*$", "") + suffix).filter(other -> !other.equals(file));
    }

    private Optional<Path> resolve(String path) throws IOException {
        try {
            // Resolved anew each time, so that a deployment may swap a link to the directory.
            Path root = directory.toRealPath();
            Path relative = Path.of(path);
            if (relative.getRoot() != null || isHidden(relative)) {
                return Optional.empty();
            }
            Path real = root.resolve(relative).toRealPath();
            boolean served = real.startsWith(root) && !isHidden(root.relativize(real)) && Files.isRegularFile(real);
            return served ? Optional.of(real) : Optional.empty();
        } catch (InvalidPathException | FileSystemException notFound) {
            return Optional.empty();
        }
    }

    /** Also true of {@code ..}. */
    private static boolean isHidden(Path relative) {
        for (int i = 0; i < relative.getNameCount(); i++) {
            if (relative.getName(i).toString().startsWith(".")) {
                return true;
            }
        }
        return false;
    }

    private record FileVersion(Path file, Map<String, Object> stamp, Optional<Path> rulesFile, Optional<Version> schema)
            implements Version {
        @Override
        public long bytes() throws IOException {
            return Files.size(file);
        }

        @Override
        public InputStream open() throws IOException {
            return Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS);
        }

        @Override
        public Document read(Limits limits) throws IOException {
            long size = Files.size(file);
            limits.checkSize(size);
            try (InputStream in = open()) {
                // In slices, because the JDK reads through a direct buffer as large as the request, and keeps it.
                byte[] json = new byte[(int) size];
                int length = 0;
                for (int read = 1; read > 0; length += read) {
                    read = in.readNBytes(json, length, Math.min(json.length - length, 256 << 10));
                }
                if (length < size || in.read() >= 0) {
                    throw Problem.unavailable("the file is being written");
                }
                return Document.of(json, limits);
            }
        }

        @Override
        public List<Rule> rules() throws IOException {
            return rulesFile.isPresent() ? RulesFile.read(rulesFile.get()) : List.of();
        }
    }
}
