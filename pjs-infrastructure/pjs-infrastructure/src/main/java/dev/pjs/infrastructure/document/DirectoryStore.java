package dev.pjs.infrastructure.document;

import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.priority.Rule;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Serves the JSON files under a directory. Files and folders whose names begin with a dot, and links that lead
 * outside the directory, are treated as not found. The one exception is the links of a Kubernetes volume.
 */
final class DirectoryStore implements DocumentStore {
    /** A listing looks at this many files and folders at most. */
    private static final int MAX_LISTED_ENTRIES = 200_000;

    private static final String SCHEMA_SUFFIX = ".schema.json";
    private static final Pattern DOCUMENT_NAME = Pattern.compile("(?is).*\\.[a-z]*json");
    private static final Pattern RECORDS_NAME = Pattern.compile("(?is).*\\.[a-z]*json(l|s|-?seq)?(\\.gz|\\.zst)?");
    private static final Pattern VOLUME_FOLDER = Pattern.compile("\\.\\.[^.].*");

    private final Path directory;

    DirectoryStore(Path directory) {
        if (!Files.isDirectory(directory)) {
            throw new IllegalArgumentException("directory: " + directory + " is not a directory");
        }
        this.directory = directory;
    }

    @Override
    public List<Listing> list(int limit) throws IOException {
        Path root = directory.toRealPath();
        Map<String, Listing> found = new TreeMap<>();
        Files.walkFileTree(root, new SimpleFileVisitor<>() {
            private int visits;

            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                return isHidden(visibleName(root, folder)) ? FileVisitResult.SKIP_SUBTREE : proceed();
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                String path = visibleName(root, file)
                        .toString()
                        .replace(file.getFileSystem().getSeparator(), "/");
                boolean listed = DOCUMENT_NAME.matcher(path).matches() && !path.endsWith(SCHEMA_SUFFIX);
                Optional<Version> version = listed ? findFile(path) : Optional.empty();
                if (version.isPresent()) {
                    found.put(path, new Listing(path, version.get().bytes()));
                }
                return proceed();
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
                return proceed();
            }

            @Override
            public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException deleted) {
                return FileVisitResult.CONTINUE;
            }

            private FileVisitResult proceed() {
                return ++visits > MAX_LISTED_ENTRIES ? FileVisitResult.TERMINATE : FileVisitResult.CONTINUE;
            }
        });
        return found.values().stream().limit(limit).toList();
    }

    @Override
    public Optional<Version> find(String path) throws IOException {
        Optional<Path> file = DOCUMENT_NAME.matcher(path).matches() ? resolve(path) : Optional.empty();
        if (file.isEmpty()) {
            return Optional.empty();
        }
        Optional<Version> schema =
                version(sibling(path, file.get(), SCHEMA_SUFFIX), Optional.empty(), Optional.empty());
        return version(file, sibling(path, file.get(), ".rules"), schema);
    }

    @Override
    public Optional<Version> findRecords(String path) throws IOException {
        return RECORDS_NAME.matcher(path).matches() ? findFile(path) : Optional.empty();
    }

    @Override
    public Optional<Version> findFile(String path) throws IOException {
        return version(resolve(path), Optional.empty(), Optional.empty());
    }

    private static Optional<Version> version(Optional<Path> file, Optional<Path> rules, Optional<Version> schema)
            throws IOException {
        try {
            return file.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new FileVersion(file.get(), FileStamp.of(file.get()), rules, schema));
        } catch (NoSuchFileException deleted) {
            return Optional.empty();
        }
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
            // Path.of drops doubled and trailing slashes. A second name for a file would miss its schema and rules.
            boolean canonical =
                    relative.toString().replace(File.separatorChar, '/').equals(path);
            if (!canonical || relative.getRoot() != null || isHidden(relative)) {
                return Optional.empty();
            }
            Path real = root.resolve(relative).toRealPath();
            boolean served = real.startsWith(root) && !isHidden(visibleName(root, real)) && Files.isRegularFile(real);
            return served ? Optional.of(real) : Optional.empty();
        } catch (InvalidPathException | FileSystemException notFound) {
            return Optional.empty();
        }
    }

    /**
     * The name of a real path under the root. Kubernetes keeps the files of a ConfigMap in a folder such as
     * {@code ..2026_01_31_12_00_00.1}, and shows them beside it by links through {@code ..data}. Such a folder is left out.
     */
    private static Path visibleName(Path root, Path real) {
        Path name = root.getFileSystem().getPath("");
        Path parent = root;
        for (Path segment : root.relativize(real)) {
            if (!VOLUME_FOLDER.matcher(segment.toString()).matches()
                    || !Files.isSymbolicLink(parent.resolve("..data"))) {
                name = name.resolve(segment);
            }
            parent = parent.resolve(segment);
        }
        return name;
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

    private record FileVersion(Path file, FileStamp stamp, Optional<Path> rulesFile, Optional<Version> schema)
            implements Version {
        private static final int MAX_READ_ATTEMPTS = 3;

        @Override
        public long bytes() {
            return stamp.size();
        }

        @Override
        public InputStream open() throws IOException {
            try {
                return UnchangedFileInput.open(file, stamp);
            } catch (NoSuchFileException deleted) {
                throw gone();
            }
        }

        /** If the file has changed since it was found, this reads the newer version, and never parts of two. */
        @Override
        public Document read(Limits limits) throws IOException {
            for (int attempt = 1; ; attempt++) {
                try {
                    return Document.of(readWhole(limits), limits);
                } catch (NoSuchFileException deleted) {
                    throw gone();
                } catch (Problem changed) {
                    if (attempt == MAX_READ_ATTEMPTS) {
                        throw changed;
                    }
                }
            }
        }

        @Override
        public List<Rule> rules() throws IOException {
            try {
                return rulesFile.isPresent() ? RulesFile.read(rulesFile.get()) : List.of();
            } catch (NoSuchFileException deleted) {
                return List.of();
            }
        }

        private byte[] readWhole(Limits limits) throws IOException {
            FileStamp current = FileStamp.of(file);

            limits.checkSize(current.size());
            try (InputStream in = UnchangedFileInput.open(file, current)) {
                // In slices, because the JDK reads through a direct buffer as large as the request, and keeps it.
                byte[] json = new byte[(int) current.size()];
                int length = 0;
                for (int read = 1; read > 0; length += read) {
                    read = in.readNBytes(json, length, Math.min(json.length - length, 256 << 10));
                }
                return json;
            }
        }

        /** Without its schema a document is still there, so its request is worth repeating. */
        private Problem gone() {
            return file.toString().endsWith(SCHEMA_SUFFIX)
                    ? UnchangedFileInput.changed()
                    : new Problem(404, "not_found", "the document has been deleted");
        }
    }
}
