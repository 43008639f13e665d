package dev.pjs.bench.load;

import java.util.List;

/** One load test, on servers of its own. It stays on loopback and stops by itself. */
interface LoadScenario {
    /** For a server's JVM. Running out of heap ends it, so that cannot go unnoticed. */
    List<String> SMALL_HEAP = List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+ExitOnOutOfMemoryError");

    /** Its name on the command line. */
    String name();

    /**
     * Runs it, and returns its figures as Markdown. Throws if any response was wrong.
     *
     * @param small whether to run a version that takes a few seconds, for tests
     */
    String run(boolean small) throws Exception;
}
