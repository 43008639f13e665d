package dev.pjs.application.document;

import dev.pjs.application.document.DocumentStore.Version;
import dev.pjs.application.request.Problem;
import dev.pjs.application.watch.Pollers;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Draft;
import dev.pjs.topic.Revision;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a new version of a watched document, and reads it only if the store says that it has changed. One that is
 * half written or invalid is not a version, so its watchers keep the last good one.
 */
final class FilePoll implements Pollers.Source {
    /** Some editors delete a file and then write it anew, so a watch does not end at the first miss. */
    private static final int MAX_MISSES = 20;

    private final DocumentQueryHandler documents;
    private final String path;
    private @Nullable Version seen;
    private Optional<Revision> content = Optional.empty();
    private int misses;

    FilePoll(DocumentQueryHandler documents, String path) {
        this.documents = documents;
        this.path = path;
    }

    @Override
    public synchronized CompletableFuture<Optional<Revision>> read() {
        Version version;
        try {
            version = documents.find(path);
            misses = 0;
        } catch (Problem problem) {
            if (problem.kind() != Problem.Kind.NOT_FOUND) {
                throw problem;
            } else if (++misses > MAX_MISSES) {
                throw new Problem(410, problem.code(), problem.getMessage());
            }
            return CompletableFuture.completedFuture(Optional.empty());
        }
        if (!version.equals(seen)) {
            content = contentOf(version);
            seen = version;
        }
        return CompletableFuture.completedFuture(content);
    }

    private Optional<Revision> contentOf(Version version) {
        try {
            return Optional.of(Revision.of(Draft.of(documents.load(path, version))));
        } catch (LimitExceededException tooLarge) {
            return Optional.empty();
        } catch (Problem problem) {
            if (problem.isRetryable()) {
                throw problem;
            }
            return Optional.empty();
        }
    }
}
