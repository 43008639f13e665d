package dev.pjs.bench.cli;

import dev.pjs.bench.EngineCommand;
import dev.pjs.bench.ObjectsCommand;
import dev.pjs.bench.PackedCommand;
import dev.pjs.bench.compression.CompressionCommand;
import dev.pjs.bench.growth.GrowthCommand;
import dev.pjs.bench.link.LinkCommand;
import dev.pjs.bench.load.LoadCommand;
import dev.pjs.bench.memory.MemoryCommand;
import dev.pjs.bench.records.RecordsCommand;
import dev.pjs.bench.server.ServerCommand;
import dev.pjs.bench.updates.UpdatesCommand;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** {@code ./pjs bench}. */
@Command(
        name = "pjs bench",
        description = "Runs a benchmark beside its peers. Run nothing else meanwhile.",
        subcommands = {
            EngineCommand.class,
            LinkCommand.class,
            CompressionCommand.class,
            MemoryCommand.class,
            ObjectsCommand.class,
            PackedCommand.class,
            UpdatesCommand.class,
            RecordsCommand.class,
            ServerCommand.class,
            LoadCommand.class,
            GrowthCommand.class
        },
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT)
public final class Bench {
    private Bench() {}

    /** Runs a benchmark and exits. */
    public static void main(String[] arguments) {
        System.exit(new CommandLine(new Bench())
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    // JMH attaches what a benchmark threw as suppressed.
                    Throwable cause = failure;
                    while (cause.getCause() != null || cause.getSuppressed().length > 0) {
                        cause = cause.getCause() != null ? cause.getCause() : cause.getSuppressed()[0];
                    }
                    command.getErr().println("pjs: " + describe(cause));
                    return 1;
                })
                .execute(arguments));
    }

    private static String describe(Throwable failure) {
        if (failure instanceof NoSuchFileException missing) {
            return missing.getFile() + ": no such file or folder";
        }
        return failure.getClass() == IOException.class ? String.valueOf(failure.getMessage()) : failure.toString();
    }
}
