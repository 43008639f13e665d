package dev.pjs.bench.link;

import static dev.pjs.bench.MarkdownTable.format;

import dev.pjs.bench.MarkdownTable;
import java.util.List;

/** The outcomes on one link. */
record LinkReport(LinkProfile wire, List<LinkResult> outcomes) {
    /** The documents whose timings suggest a busy machine: even the streaming parser was much slower than the link. */
    List<String> disturbed() {
        return outcomes.stream()
                .filter(each -> {
                    long nanos = wire.roundTrip().toNanos()
                            + wire.nanosFor((long) each.streaming().bytes());
                    return each.streaming().whole() > 1.1 * nanos / 1e9 + 0.02;
                })
                .map(LinkResult::document)
                .toList();
    }

    /** In Markdown. */
    @Override
    public String toString() {
        MarkdownTable table = new MarkdownTable(
                wire.toString(),
                "Plain, KB",
                "PJS, KB",
                "First screen: plain, ms",
                "streaming",
                "PJS",
                "Sooner than plain",
                "than streaming",
                "Whole: streaming, ms",
                "PJS",
                "Later than plain");
        for (LinkResult each : outcomes) {
            table.add(
                    each.document(),
                    format("%.1f", each.plain().bytes() / 1000),
                    format("%.1f", each.pjs().bytes() / 1000),
                    millis(each.plain().firstScreen()),
                    millis(each.streaming().firstScreen()),
                    millis(each.pjs().firstScreen()),
                    format("**%.1fx**", each.speedupOver(ResponseReader.PLAIN)),
                    format("%.1fx", each.speedupOver(ResponseReader.STREAMING)),
                    millis(each.streaming().whole()),
                    millis(each.pjs().whole()),
                    format("**%+.1f%%**", each.percentLater()));
        }
        return table.toString();
    }

    private static String millis(double seconds) {
        return format("%.0f", 1000 * seconds);
    }
}
