package dev.pjs.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The figures of one benchmark in a Markdown page: all between {@code <!-- NAME -->} and {@code <!-- /NAME -->}. */
public final class ManualPage {
    private final Path file;
    private final String opening;
    private final String closing;

    /** Throws if the page lacks the markers, so that this fails before a long run and not after it. */
    public ManualPage(Path file, String name) throws IOException {
        this.file = file;
        opening = "<!-- " + name + " -->";
        closing = "<!-- /" + name + " -->";
        read();
    }

    /** Replaces the figures, and leaves the rest of the page as it is. */
    public void update(String figures) throws IOException {
        String page = read();
        int from = page.indexOf(opening) + opening.length();
        Files.writeString(
                file,
                page.substring(0, from) + "\n\n" + figures.strip() + "\n\n"
                        + page.substring(page.indexOf(closing, from)));
    }

    private String read() throws IOException {
        String page = Files.readString(file);
        if (!page.contains(opening) || page.indexOf(closing, page.indexOf(opening)) < 0) {
            throw new IOException(file + " needs " + opening + " and, after it, " + closing);
        }
        return page;
    }
}
