package dev.pjs.transport.netty.server;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "encode",
        description = "Turns a JSON document into frames, one a line, the most important first.",
        footer = {"", "Example: pjs encode shop.json --rule '$.id=critical' --rule '$.items[0:20]=high'"})
final class EncodeCommand implements Callable<Integer> {
    @Mixin
    private StreamFlags flags;

    @Mixin
    private Input input;

    @Override
    public Integer call() throws IOException {
        flags.check().plan(input.document()).writeTo(Console.out());
        return 0;
    }
}
