package dev.pjs.bench.load;

import java.util.List;

/** One kind of pressure, on servers of its own. It stays on loopback and stops by itself. */
interface Scenario {
    /** For a server's JVM. Running out of heap ends it, so that cannot go unnoticed. */
    List<String> SMALL_HEAP = List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+ExitOnOutOfMemoryError");

    /** Its name on the command line. */
    String name();

    /**
     * Runs it, and returns its figures as Markdown. Throws if any answer was wrong.
     *
     * @param small whether a few seconds' worth will do, as in a test
     */
    String run(boolean small) throws Exception;
}
