package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.request.Problem;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The file that a command reads, and the limits on the document in it. */
final class InputFile {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "The input. Standard input if it is missing or -.")
    private String file = "-";

    @Mixin
    private LimitFlags limitFlags;

    interface Reader<T> {
        T read(InputStream in, Limits limits) throws IOException;
    }

    /** Reads the input as a document. A file that is too large, for the limit or for memory, is rejected before it is read. */
    Document document() throws IOException {
        return document(file, limits());
    }

    /** The same for a file that a command names in another way. */
    static Document document(String file, Limits limits) throws IOException {
        return read(
                file,
                limits,
                (in, same) -> MemoryGuard.read(in, file.equals("-") ? 0 : Files.size(Path.of(file)), same));
    }

    Limits limits() {
        return limitFlags.limits();
    }

    boolean isStandardInput() {
        return file.equals("-");
    }

    /** Reads the input. Errors are prefixed with the file's name. */
    <T> T read(Reader<T> reader) throws IOException {
        return read(file, limits(), reader);
    }

    private static <T> T read(String file, Limits limits, Reader<T> reader) throws IOException {
        try (InputStream in = file.equals("-") ? System.in : Files.newInputStream(Path.of(file))) {
            return reader.read(in, limits);
        } catch (FileSystemException namesTheFile) {
            throw namesTheFile;
        } catch (IOException | IllegalArgumentException | IllegalStateException | Problem bad) {
            throw new IOException((file.equals("-") ? "standard input" : file) + ": " + bad.getMessage(), bad);
        }
    }
}
