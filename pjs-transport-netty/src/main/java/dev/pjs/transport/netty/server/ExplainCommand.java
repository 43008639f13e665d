package dev.pjs.transport.netty.server;

import dev.pjs.document.Document;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.priority.Priority;
import dev.pjs.priority.Ranking;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "explain",
        description = "Shows what travels when, and why, with the time at which each part is whole on a slow link.",
        footer = {"", "Example: pjs explain shop.json --rule '$..reviews=low'"})
final class ExplainCommand implements Callable<Integer> {
    private static final double BYTES_A_SECOND = 1_600_000 / 8.0;
    private static final double ROUND_TRIP = 0.150;
    private static final int ROWS_A_PRIORITY = 20;

    @Mixin
    private StreamFlags flags;

    @Option(names = "--all", description = "Lists every part, not only the first of each priority.")
    private boolean all;

    @Mixin
    private Input input;

    @Override
    public Integer call() throws IOException {
        StreamFlags.Choice choice = flags.check();
        Plan plan = choice.plan(input.document());
        Document document = plan.document();
        List<Parts.Part> parts = Parts.of(
                Ranking.of(document, choice.rules(), choice.strategy()), all ? Integer.MAX_VALUE : ROWS_A_PRIORITY);

        // The bytes on the wire before each priority begins, and at it.
        long[] before = new long[256];
        long[] at = new long[256];
        long total = 0;
        for (Frame frame : plan.maxPatches(Integer.MAX_VALUE).minPriority(Priority.MIN)) {
            if (frame.type() == Frame.Type.PATCH) {
                int level = frame.priority().value();
                before[level] = at[level] == 0 ? total : before[level];
                at[level] += frame.size() + 1;
            }
            total += frame.size() + 1;
        }
        long sent = 0;
        for (Frame frame : plan) {
            sent += frame.size() + 1;
        }

        int skeleton = plan.iterator().next().size() + 1;
        Table table = new Table("PATH", "PRIORITY", "WHY", "BYTES", "WHOLE AT");
        table.add("(skeleton)", "255", "the shape, and the lengths of arrays", number(skeleton), time(skeleton));
        for (Parts.Part part : parts) {
            int level = part.priority().value();
            double whole = Math.max(skeleton, before[level] + at[level] * part.progress());
            table.add(
                    part.path(),
                    part.priority().toString(),
                    part.reason(),
                    number(part.bytes()),
                    whole <= sent ? time(whole) : "left out");
        }
        Console.print(table
                + String.format(
                        Locale.ROOT,
                        "%n%s bytes of JSON travel as %s bytes in %s frames. Plain JSON shows nothing until %s.%n"
                                + "Times are for 1.6 Mbit/s with a round trip of 150 ms, uncompressed.%n",
                        number(document.size()),
                        number(sent),
                        number(plan.lastSeq() + 1L),
                        time(document.size())));
        return 0;
    }

    private static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    private static String time(double bytes) {
        return String.format(Locale.ROOT, "%.2f s", ROUND_TRIP + bytes / BYTES_A_SECOND);
    }
}
