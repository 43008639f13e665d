package dev.pjs.document;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Optional;
import java.util.Random;

/**
 * Chooses the scanner.
 *
 * <p>Vector code is many times slower than SWAR until the JIT has compiled it, and on some JDKs and processors it
 * stays slower. So every JVM starts with SWAR. Where the vector module is present, a background thread races the two
 * and hands over once the vector scanner wins. The system property {@code pjs.scanner} fixes the choice instead.
 */
final class Scanners {
    /** Before this release, turning a vector mask into bits is not compiled to one instruction everywhere. */
    private static final int FIRST_FAST_JDK = 21;

    private static final Duration LONGEST_RACE = Duration.ofSeconds(10);
    private static final int WINS_IN_A_ROW = 20;

    private static final Scanner SWAR = new SwarScanner();
    private static volatile Scanner current = SWAR;

    static {
        String setting = System.getProperty("pjs.scanner", "auto");
        switch (setting) {
            case "swar" -> {}
            case "vector" ->
                current = vector().orElseThrow(() -> new IllegalStateException(
                        "pjs.scanner=vector needs --add-modules jdk.incubator.vector and 256-bit vectors"));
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
        if (!hasVectorModule()) {
            return Optional.empty();
        }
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

    private static boolean hasVectorModule() {
        return ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
    }

    private static void raceInBackground() {
        if (Runtime.version().feature() >= FIRST_FAST_JDK && hasVectorModule()) {
            Thread race = new Thread(
                    () -> vector().filter(Scanners::beatsSwar).ifPresent(winner -> current = winner), "pjs-scanner");
            race.setDaemon(true);
            race.start();
        }
    }

    /** Whether the challenger, once it has had time to compile, is steadily the faster one. */
    static boolean beatsSwar(Scanner challenger) {
        byte[] sample = sample();
        long deadline = System.nanoTime() + LONGEST_RACE.toNanos();
        int wins = 0;
        while (wins < WINS_IN_A_ROW && System.nanoTime() - deadline < 0) {
            wins = lap(challenger, sample) < lap(SWAR, sample) ? wins + 1 : 0;
        }
        return wins == WINS_IN_A_ROW;
    }

    private static long lap(Scanner scanner, byte[] sample) {
        long start = System.nanoTime();
        for (int i = 0; sample[i] != 0; ) {
            i = scanner.skipText(sample, i) + 1;
        }
        return System.nanoTime() - start;
    }

    /** Strings of the lengths that documents have. */
    private static byte[] sample() {
        StringBuilder text = new StringBuilder();
        new Random(1)
                .ints(2000, 2, 100)
                .forEach(length -> text.append("x".repeat(length)).append('"'));
        return text.append("\0".repeat(Index.PADDING)).toString().getBytes(StandardCharsets.US_ASCII);
    }
}
