package dev.pjs.transport.netty.server;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The file that a command reads, and the limits on the document in it. */
final class Input {
    @Parameters(arity = "0..1", paramLabel = "FILE", description = "The input. Standard input if it is missing or -.")
    private String file = "-";

    @Option(
            names = "--max-document-bytes",
            paramLabel = "SIZE",
            defaultValue = "${env:PJS_MAX_DOCUMENT_BYTES:-256MiB}",
            description = "Refuse a larger document. Default: ${DEFAULT-VALUE}.")
    private String maxBytes = "";

    @Option(
            names = "--max-depth",
            paramLabel = "N",
            defaultValue = "${env:PJS_MAX_DEPTH:-512}",
            description = "Refuse a document that is nested deeper. Default: ${DEFAULT-VALUE}.")
    private String maxDepth = "";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    interface Reader<T> {
        T read(InputStream in, Limits limits) throws IOException;
    }

    /** Reads the input. What is wrong with it is reported under its name. */
    <T> T read(Reader<T> reader) throws IOException {
        Limits limits = limits();
        try (InputStream in = file.equals("-") ? System.in : Files.newInputStream(Path.of(file))) {
            return reader.read(in, limits);
        } catch (FileSystemException namesTheFile) {
            throw namesTheFile;
        } catch (IOException | IllegalArgumentException | IllegalStateException bad) {
            throw new IOException((file.equals("-") ? "standard input" : file) + ": " + bad.getMessage(), bad);
        }
    }

    private Limits limits() {
        try {
            return Settings.DEFAULTS
                    .with(Setting.MAX_DOCUMENT_BYTES, maxBytes)
                    .with(Setting.MAX_DEPTH, maxDepth)
                    .limits();
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
        }
    }
}
