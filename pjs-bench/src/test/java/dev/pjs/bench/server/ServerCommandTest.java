package dev.pjs.bench.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.bench.SyntheticDocuments;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ServerCommandTest {
    /** It throws if a byte is wrong. */
    @Test
    void bothServersSendTheSameFramesAndAreCompared() throws Exception {
        assertThat(ServerCommand.measure(SyntheticDocuments.people(2000), Duration.ofMillis(1)))
                .containsPattern("PJS, gzip +\\| +[1-9]")
                .containsPattern("Ratio +\\| +[0-9.]+x");
    }
}
