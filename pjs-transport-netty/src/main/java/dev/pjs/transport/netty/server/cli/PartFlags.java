package dev.pjs.transport.netty.server.cli;

import dev.pjs.document.Part;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** The flags that select a part of a document. */
final class PartFlags {
    @Option(
            names = "--at",
            paramLabel = "POINTER",
            description = "Only the value at this JSON Pointer, such as /orders.")
    private String at = "";

    @Option(
            names = "--rows",
            paramLabel = "FROM:TO",
            description = "Only these elements or members, counted from 0 and without TO.")
    private @Nullable String rows;

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** Validates the flags. */
    Part check() {
        try {
            return rows == null ? Part.at(at) : Part.at(at).rows(rows);
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
        }
    }
}
