package dev.pjs.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The class that Jazzer calls, from {@code .ci/fuzz}. */
public final class Fuzzer {
    private static Target target;

    private Fuzzer() {}

    /** Takes the name of a target and the folder of its corpus, which gets the seeds the first time. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        target = Target.named(arguments[0]);
        Path corpus = Path.of(arguments[1]);
        if (Files.notExists(corpus.resolve("seed-0"))) {
            List<String> seeds = target.seeds().toList();
            for (int i = seeds.size() - 1; i >= 0; i--) {
                Files.writeString(corpus.resolve("seed-" + i), seeds.get(i));
            }
        }
    }

    public static void fuzzerTestOneInput(byte[] input) {
        target.check(input);
    }
}
