package dev.pjs.document;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.StringJoiner;

/**
 * Chooses the scanner.
 *
 * <p>Vector code is many times slower than SWAR until the JIT has compiled it, and on some JDKs and processors it
 * stays slower. So every JVM starts with SWAR. Where the vector module is present, a background thread races the two
 * and hands over once the vector scanner wins. The system property {@code pjs.scanner} fixes the choice instead.
 */
final class Scanners {
    /** The first long-term release that turns a mask into bits with one instruction. */
    private static final int FIRST_FAST_JDK = 21;

    private static final Duration MAX_RACE_TIME = Duration.ofSeconds(20);
    private static final int WINS_IN_A_ROW = 20;

    private static final Scanner SWAR = new SwarScanner();
    private static volatile Scanner current = SWAR;

    static {
        String setting = System.getProperty("pjs.scanner", "auto");
        switch (setting) {
            case "swar" -> {}
            case "vector" ->
                current = vector().orElseThrow(
                                () -> new IllegalStateException(
                                        "pjs.scanner=vector needs --add-modules jdk.incubator.vector and a processor with vectors, on JDK 21 or later"));
            case "auto" -> raceInBackground();
            default -> throw new IllegalStateException("pjs.scanner: " + setting + " (expected auto, swar or vector)");
        }
    }

    private Scanners() {}

    static Scanner current() {
        return current;
    }

    /** The vector scanner, if this JVM and this processor can run it. */
    static Optional<Scanner> vector() {
        if (Runtime.version().feature() < FIRST_FAST_JDK || vectorModule().isEmpty()) {
            return Optional.empty();
        }
        // module-info.java cannot require an incubating module without a warning for every user.
        vectorModule().ifPresent(module -> Scanners.class.getModule().addReads(module));
        try {
            return Optional.of(Class.forName("dev.pjs.document.VectorScanner")
                    .asSubclass(Scanner.class)
                    .getDeclaredConstructor()
                    .newInstance());
        } catch (ReflectiveOperationException | LinkageError unsupported) {
            // The processor is too narrow, or the incubating API has changed. SWAR gives the same answers.
            return Optional.empty();
        }
    }

    private static Optional<Module> vectorModule() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector");
    }

    private static void raceInBackground() {
        if (Runtime.version().feature() >= FIRST_FAST_JDK && vectorModule().isPresent()) {
            Thread race = new Thread(
                    () -> vector().filter(Scanners::beatsSwar).ifPresent(winner -> current = winner), "pjs-scanner");
            race.setDaemon(true);
            race.start();
        }
    }

    /** Whether the challenger, once it has had time to compile, is steadily the faster one. */
    static boolean beatsSwar(Scanner challenger) {
        List<byte[]> samples = List.of(sample(""), sample("\r\n\t  "));
        long deadline = System.nanoTime() + MAX_RACE_TIME.toNanos();
        int wins = 0;
        while (wins < WINS_IN_A_ROW && System.nanoTime() - deadline < 0) {
            wins = lap(challenger, samples) < lap(SWAR, samples) ? wins + 1 : 0;
        }
        return wins == WINS_IN_A_ROW;
    }

    private static long lap(Scanner scanner, List<byte[]> samples) {
        long start = System.nanoTime();
        samples.forEach(sample -> scanner.index(sample, 0, Limits.DEFAULT.maxDepth()));
        return System.nanoTime() - start;
    }

    /** Some of all that documents have, so that the first real one finds no path that is not compiled. */
    private static byte[] sample(String space) {
        String[] values = {
            "true", "null", "0", "-12.5", "3e+8", "[]", "[[1,2],{\"a\":false}]", "\"é€語🧭\"", "\"\\n\\u00e9\\\\\""
        };
        Random random = new Random(1);
        StringJoiner rows = new StringJoiner(
                ",", space + "[", ",\"" + "語".repeat(3000) + "x".repeat(9000) + '"' + ",1234".repeat(500) + "]");
        for (int row = 0; row < 500; row++) {
            rows.add(space + "{" + space + "\"text\":" + space + '"' + "x".repeat(random.nextInt(150)) + "\"," + space
                    + "\"value\":" + values[random.nextInt(values.length)] + '}');
        }
        return rows.toString().getBytes(StandardCharsets.UTF_8);
    }
}
