package dev.pjs.transport.netty.server.cli;

import dev.pjs.application.monitoring.Health;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/**
 * The {@code pjs} command: parses the arguments, runs a subcommand and turns its failure into one line on standard error.
 * The exit status is 0 for success, 1 for bad data or a failed run, and 2 for a usage error.
 */
@Command(
        name = "pjs",
        description = "Priority JSON Streaming: a skeleton first, then what matters, then the rest.",
        subcommands = {
            ServeCommand.class,
            ProxyCommand.class,
            EncodeCommand.class,
            DecodeCommand.class,
            DiffCommand.class,
            ExplainCommand.class,
            ConvertCommand.class,
            GetCommand.class
        },
        synopsisSubcommandLabel = "COMMAND",
        mixinStandardHelpOptions = true,
        versionProvider = PjsCommand.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpWidth = 100,
        footer = {"", "Exit status: 0, 1 for bad data or a failed run, 2 for a wrong call."})
public final class PjsCommand {
    private static final int EXIT_FAILURE = 1;
    private static final int EXIT_USAGE = 2;

    private PjsCommand() {}

    /** Runs the subcommand that the arguments name, and returns the exit status. */
    public static int run(String[] arguments, ServerStarter serverStarter) {
        CommandLine commands = new CommandLine(new PjsCommand(), factory(serverStarter))
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((wrong, given) -> usageError(wrong))
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure));
        if (arguments.length == 0) {
            commands.usage(commands.getErr());
            return EXIT_USAGE;
        }
        try {
            return commands.execute(arguments);
        } catch (OutOfMemoryError full) {
            Console.warn("out of memory; give Java more, as in JAVA_OPTS=-Xmx4g");
            return EXIT_FAILURE;
        }
    }

    /** Picocli creates the subcommands, and only those that run a server have a constructor parameter. */
    private static CommandLine.IFactory factory(ServerStarter serverStarter) {
        return new CommandLine.IFactory() {
            @Override
            public <K> K create(Class<K> type) throws Exception {
                if (type == ProxyCommand.class) {
                    return type.cast(new ProxyCommand(serverStarter));
                }
                return type == ServeCommand.class
                        ? type.cast(new ServeCommand(serverStarter))
                        : CommandLine.defaultFactory().create(type);
            }
        };
    }

    private static int usageError(ParameterException wrong) {
        // When a value was rejected, the cause has a clearer message than Picocli's wrapper.
        Throwable cause = wrong.getCause() instanceof IllegalArgumentException refusal ? refusal : wrong;
        Console.warn(cause.getMessage() + "; see '"
                + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help'");
        return EXIT_USAGE;
    }

    private static int failed(Exception failure) {
        if (failure instanceof Console.ClosedPipeException) {
            return 0;
        }
        Console.warn(describe(failure));
        return EXIT_FAILURE;
    }

    private static String describe(Exception failure) {
        if (failure instanceof NoSuchFileException missing) {
            return missing.getFile() + ": no such file";
        } else if (failure instanceof AccessDeniedException denied) {
            return denied.getFile() + ": permission denied";
        }
        return failure.getMessage() == null ? failure.toString() : failure.getMessage();
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"pjs " + Health.VERSION};
        }
    }
}
