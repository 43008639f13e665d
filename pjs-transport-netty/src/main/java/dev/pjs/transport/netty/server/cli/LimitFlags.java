package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Limits;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that limit the size and depth of a document. */
final class LimitFlags {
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

    Limits limits() {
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
