package dev.pjs.transport.netty.server.cli;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Encoding;
import dev.pjs.priority.Priority;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code pjs diff}: writes the update from one version of a document to another to standard output. */
@Command(
        name = "diff",
        description = "Turns two versions of a document into an update: edits, or a whole load if that is smaller.",
        footer = {"", "Example: pjs diff old.json new.json | pjs decode --base old.json"})
final class DiffCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "OLD", description = "The version that the receiver holds, or -.")
    private String oldFile = "";

    @Parameters(index = "1", paramLabel = "NEW", description = "The version that it is to have, or -.")
    private String newFile = "";

    @Mixin
    private StreamFlags flags;

    @Mixin
    private PartFlags part;

    @Mixin
    private LimitFlags limitFlags;

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws IOException {
        StreamFlags.Options options = flags.check();
        refuse(oldFile.equals("-") && newFile.equals("-"), "only one of OLD and NEW can be standard input");
        refuse(options.encoding() == Encoding.JSON_PATCH, "an update has no json-patch encoding");
        refuse(
                !options.minPriority().equals(Priority.MIN) || options.maxFrames() != Integer.MAX_VALUE,
                "an update cannot be cut short by --min-priority or --max-frames; to follow a part, give --at");
        Limits limits = limitFlags.limits();
        Pjs pjs = Pjs.builder()
                .rules(options.rules())
                .strategy(options.strategy())
                .frameBytes(options.frameBytes())
                .encoding(options.encoding())
                .part(part.check())
                .limits(limits)
                .build();
        Document base = InputFile.document(oldFile, limits);
        pjs.update(base, InputFile.document(newFile, limits)).writeTo(Console.out());
        return 0;
    }

    private void refuse(boolean wrong, String problem) {
        if (wrong) {
            throw new ParameterException(command.commandLine(), problem);
        }
    }
}
