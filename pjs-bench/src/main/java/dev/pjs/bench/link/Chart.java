package dev.pjs.bench.link;

import static dev.pjs.bench.MarkdownTable.format;

import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;

/** The reports as an SVG: a panel for each link, and in it a bar for each document and contender. */
final class Chart {
    private static final int LABELS = 130;
    private static final int PANEL = 375;
    private static final int AXIS = 290;
    private static final int TOP = 116;
    private static final int BAR = 13;
    private static final int GROUP = 3 * BAR + 13;

    /** It paints its own background, since an image follows the reader's colour scheme and not the page's. */
    private static final String STYLE = """
            <style>
            svg { --page: #ffffff; --ink: #1f2328; --soft: #59636e; --line: #d8dee4; --plain: #7d8590; --streaming: #c77700; --pjs: #0969da }
            @media (prefers-color-scheme: dark) {
              svg { --page: #0d1117; --ink: #f0f6fc; --soft: #9198a1; --line: #30363d; --plain: #848d97; --streaming: #d29922; --pjs: #4493f8 }
            }
            text { font: 11px system-ui, sans-serif; fill: var(--soft) }
            .page { fill: var(--page); stroke: var(--line) }
            .grid { stroke: var(--line) }
            .title { font-size: 17px; font-weight: 600; fill: var(--ink) }
            .name { font-size: 13px; fill: var(--ink) }
            .strong { font-weight: 600; fill: var(--ink) }
            .plain { fill: var(--plain) } .streaming { fill: var(--streaming) } .pjs { fill: var(--pjs) }
            .rest { opacity: 0.25 }
            </style>
            """;

    private final StringBuilder svg = new StringBuilder();

    private Chart() {}

    /** The reports must have the same documents in the same order. */
    static String of(List<LinkReport> reports) {
        Chart chart = new Chart();
        List<LinkResult> documents = reports.get(0).outcomes();
        int width = LABELS + PANEL * reports.size();
        int height = TOP + GROUP * documents.size() + 26;
        chart.add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d' role='img'>",
                width, height);
        chart.add("<title>Seconds until the first screen is usable, and until the document is whole</title>");
        chart.svg.append(STYLE);
        chart.add("<rect class='page' x='0.5' y='0.5' width='%d' height='%d' rx='6'/>", width - 1, height - 1);
        chart.heading();
        for (int row = 0; row < documents.size(); row++) {
            LinkResult each = documents.get(row);
            chart.text("name", 16, TOP + GROUP * row + 17, each.document());
            chart.text(
                    "",
                    16,
                    TOP + GROUP * row + 32,
                    format("%.0f KB in gzip", each.plain().bytes() / 1000));
        }
        for (int panel = 0; panel < reports.size(); panel++) {
            chart.panel(reports.get(panel), LABELS + PANEL * panel);
        }
        return chart.svg + "</svg>\n";
    }

    private void heading() {
        text("title", 16, 30, "Seconds until the first screen is usable");
        text("", 16, 48, "Shorter is better. The pale part of a bar runs on until the document is whole.");
        int x = 16;
        for (ResponseReader reader : ResponseReader.values()) {
            bar(styleOf(reader), x, 61, 22);
            text("name", x + 28, 71, reader.label);
            x += 50 + 7 * reader.label.length();
        }
    }

    private void panel(LinkReport report, int left) {
        double longest = report.outcomes().stream()
                .flatMap(each -> List.of(each.plain(), each.streaming(), each.pjs()).stream())
                .mapToDouble(Timing::whole)
                .max()
                .orElseThrow();
        double scale = AXIS / longest;
        int bottom = TOP + GROUP * report.outcomes().size();
        text("name strong", left, TOP - 14, report.wire().toString());
        double step = stepFor(longest);
        for (int tick = 0; tick * step <= longest; tick++) {
            double x = left + tick * step * scale;
            add("<path class='grid' d='M%.1f %dV%d'/>", x, TOP - 5, bottom - 5);
            text("", x - 3, bottom + 9, format(step < 0.1 ? "%.2f" : step < 1 ? "%.1f" : "%.0f", tick * step));
        }
        for (int row = 0; row < report.outcomes().size(); row++) {
            int y = TOP + GROUP * row;
            for (ResponseReader reader : ResponseReader.values()) {
                Timing timing = report.outcomes().get(row).of(reader);
                bar(styleOf(reader) + " rest", left, y, timing.whole() * scale);
                bar(styleOf(reader), left, y, timing.firstScreen() * scale);
                double x = left + timing.firstScreen() * scale + 4;
                text(reader == ResponseReader.PJS ? "strong" : "", x, y + 10, format("%.2f", timing.firstScreen()));
                y += BAR;
            }
        }
    }

    /** One, two or five times a power of ten, so that the axis has at most seven steps. */
    private static double stepFor(double longest) {
        double power = Math.pow(10, Math.floor(Math.log10(longest / 7)));
        double needed = longest / 7 / power;
        return power * (needed <= 2 ? 2 : needed <= 5 ? 5 : 10);
    }

    private static String styleOf(ResponseReader reader) {
        return reader.name().toLowerCase(Locale.ROOT);
    }

    private void bar(String style, int x, int y, double width) {
        add("<rect class='%s' x='%d' y='%d' width='%.1f' height='%d'/>", style, x, y, width, BAR - 1);
    }

    private void text(String style, double x, int y, String text) {
        String escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        add("<text class='%s' x='%.0f' y='%d'>%s</text>", style, x, y, escaped.replaceAll("\\p{Cntrl}", " "));
    }

    @FormatMethod
    private void add(String pattern, Object... values) {
        svg.append(format(pattern, values)).append('\n');
    }
}
