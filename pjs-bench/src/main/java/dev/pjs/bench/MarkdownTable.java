package dev.pjs.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A table that reads well on a terminal and can be pasted into the manual. All columns but the first align right. */
public final class MarkdownTable {
    private final List<List<String>> rows = new ArrayList<>();

    /** A table with these headings and no rows yet. */
    public MarkdownTable(String... headings) {
        rows.add(escaped(headings));
    }

    /** {@link String#format}, the same in every locale. */
    @FormatMethod
    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** Adds a row, with one cell for each heading. */
    public void add(String... cells) {
        if (cells.length != rows.get(0).size()) {
            throw new IllegalArgumentException(
                    cells.length + " cells (expected " + rows.get(0).size() + ")");
        }
        rows.add(escaped(cells));
    }

    private static List<String> escaped(String[] cells) {
        return Arrays.stream(cells)
                .map(cell -> cell.replaceAll("[|<\\[\\\\]", "\\\\$0").replaceAll("\\p{Cntrl}", " "))
                .toList();
    }

    /** Every line ends with a line break. */
    @Override
    public String toString() {
        List<StringBuilder> lines = new ArrayList<>();
        StringBuilder rule = new StringBuilder("|");
        rows.forEach(row -> lines.add(new StringBuilder("|")));
        for (int column = 0; column < rows.get(0).size(); column++) {
            int width = 4;
            for (List<String> row : rows) {
                width = Math.max(width, row.get(column).length());
            }
            for (int row = 0; row < rows.size(); row++) {
                String cell = rows.get(row).get(column);
                String padding = " ".repeat(width - cell.length());
                lines.get(row)
                        .append(' ')
                        .append(column == 0 ? cell + padding : padding + cell)
                        .append(" |");
            }
            rule.append(' ').append("-".repeat(width - 1)).append(column == 0 ? "- |" : ": |");
        }
        lines.add(1, rule);
        return String.join("\n", lines) + '\n';
    }
}
