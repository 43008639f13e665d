package dev.pjs.transport.netty.server.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code pjs encode}: writes the frames of a document to standard output. */
@Command(
        name = "encode",
        description = "Turns a JSON document into frames, one a line, the most important first.",
        footer = {"", "Example: pjs encode shop.json --rule '$.id=critical' --rule '$.items[0:20]=high'"})
final class EncodeCommand implements Callable<Integer> {
    @Mixin
    private StreamFlags flags;

    @Mixin
    private PartFlags part;

    @Mixin
    private InputFile input;

    @Override
    public Integer call() throws IOException {
        flags.check().plan(part.check().cut(input.document())).writeTo(Console.out());
        return 0;
    }
}
