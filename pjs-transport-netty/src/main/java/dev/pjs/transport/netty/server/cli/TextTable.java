package dev.pjs.transport.netty.server.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Text in columns. A column is aligned to the right if its first cell begins with a digit. */
final class TextTable {
    private static final int MAX_CELL_WIDTH = 64;

    private final List<List<String>> rows = new ArrayList<>();

    TextTable(String... headings) {
        add(headings);
    }

    void add(String... cells) {
        rows.add(Arrays.stream(cells)
                .map(Console::printable)
                .map(TextTable::shorten)
                .toList());
    }

    private static String shorten(String cell) {
        return cell.length() <= MAX_CELL_WIDTH
                ? cell
                : cell.substring(0, MAX_CELL_WIDTH / 2 - 3) + "..."
                        + cell.substring(cell.length() - MAX_CELL_WIDTH / 2);
    }

    @Override
    public String toString() {
        int[] widths = new int[rows.get(0).size()];
        Arrays.setAll(
                widths,
                column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElseThrow());
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - row.get(column).length());
                boolean right = Character.isDigit(rows.get(1).get(column).charAt(0));
                text.append(column == 0 ? "" : "  ")
                        .append(right ? padding + row.get(column) : row.get(column) + padding);
            }
            text.append('\n');
        }
        return text.toString();
    }
}
