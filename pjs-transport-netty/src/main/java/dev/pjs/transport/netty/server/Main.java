package dev.pjs.transport.netty.server;

import dev.pjs.application.monitoring.Health;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The command line. Exit status: 0, 1 for bad data or a failed run, 2 for a wrong call. */
@Command(
        name = "pjs",
        description = "Priority JSON Streaming: a skeleton first, then what matters, then the rest.",
        subcommands = {
            ServeCommand.class,
            EncodeCommand.class,
            DecodeCommand.class,
            ExplainCommand.class,
            ConvertCommand.class,
            GetCommand.class
        },
        synopsisSubcommandLabel = "COMMAND",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpWidth = 100,
        footer = {"", "Exit status: 0, 1 for bad data or a failed run, 2 for a wrong call."})
public final class Main {
    private static final int FAILED = 1;
    private static final int WRONG_CALL = 2;

    private Main() {}

    /** Runs a command and exits. */
    public static void main(String[] arguments) {
        CommandLine commands = new CommandLine(new Main())
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((wrong, given) -> wrongCall(wrong))
                .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure));
        if (arguments.length == 0) {
            commands.usage(commands.getErr());
            System.exit(WRONG_CALL);
        }
        try {
            System.exit(commands.execute(arguments));
        } catch (OutOfMemoryError full) {
            Console.warn("out of memory; give Java more, as in JAVA_OPTS=-Xmx4g");
            System.exit(FAILED);
        }
    }

    private static int wrongCall(ParameterException wrong) {
        // For a value that a converter refused, its own words are the clearer ones.
        Throwable cause = wrong.getCause() instanceof IllegalArgumentException refusal ? refusal : wrong;
        Console.warn(cause.getMessage() + "; see '"
                + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help'");
        return WRONG_CALL;
    }

    private static int failed(Exception failure) {
        if (failure instanceof Console.ClosedPipeException) {
            return 0;
        }
        Console.warn(describe(failure));
        return FAILED;
    }

    static String describe(Exception failure) {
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
