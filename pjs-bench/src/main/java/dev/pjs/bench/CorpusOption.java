package dev.pjs.bench;

import picocli.CommandLine.Option;

/** {@code --corpus}, as a picocli mixin. */
public final class CorpusOption {
    @Option(
            names = "--corpus",
            paramLabel = "DIR",
            description = "A folder of .json files, with scenarios.json beside it. Default: generated documents.")
    private String folder = "";

    /** What {@link Workload}'s factories take: empty unless the option was given. */
    public String folder() {
        return folder;
    }
}
