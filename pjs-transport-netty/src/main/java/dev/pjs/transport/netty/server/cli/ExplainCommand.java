package dev.pjs.transport.netty.server.cli;

import dev.pjs.document.Document;
import dev.pjs.document.Excerpt;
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

/** {@code pjs explain}: prints the priority of each part of a document, the reason for it, and its arrival time. */
@Command(
        name = "explain",
        description = "Shows what travels when, and why, with the time at which each part is whole on a slow link.",
        footer = {"", "Example: pjs explain shop.json --rule '$..reviews=low'"})
final class ExplainCommand implements Callable<Integer> {
    private static final double BYTES_PER_SECOND = 1_600_000 / 8.0;
    private static final double ROUND_TRIP_SECONDS = 0.150;
    private static final int MAX_ROWS_PER_PRIORITY = 20;

    @Mixin
    private StreamFlags flags;

    @Mixin
    private PartFlags partFlags;

    @Option(names = "--all", description = "Lists every part, not only the first of each priority.")
    private boolean all;

    @Mixin
    private InputFile input;

    @Override
    public Integer call() throws IOException {
        StreamFlags.Options options = flags.check();
        Excerpt excerpt = partFlags.check().cut(input.document());
        Plan plan = options.plan(excerpt);
        Document document = plan.document();
        List<RankingSummary.Part> parts = RankingSummary.of(
                Ranking.of(excerpt.with(document), options.rules(), options.strategy()),
                all ? Integer.MAX_VALUE : MAX_ROWS_PER_PRIORITY);

        // Indexed by priority: the bytes sent before its first frame, and the bytes of its own frames.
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
        TextTable table = new TextTable("PATH", "PRIORITY", "WHY", "BYTES", "WHOLE AT");
        table.add("(skeleton)", "255", "the shape, and the lengths of arrays", number(skeleton), time(skeleton));
        for (RankingSummary.Part part : parts) {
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
        return String.format(Locale.ROOT, "%.2f s", ROUND_TRIP_SECONDS + bytes / BYTES_PER_SECOND);
    }
}
