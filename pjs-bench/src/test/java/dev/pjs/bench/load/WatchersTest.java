package dev.pjs.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.testing.Needs;
import org.junit.jupiter.api.Test;

class WatchersTest {
    @Test
    void everyWatcherEndsWithTheLastVersionAlthoughSomeStall() throws Exception {
        assertThat(new Watchers(false).run(true))
                .containsPattern("last version +\\| +40 \\|")
                .containsPattern("exact +\\| +21 \\|")
                .containsPattern("Reconnected +\\| +0 \\|");
    }

    @Test
    void theWatchersOfAKilledNodeGoOnAtTheOther() throws Exception {
        Needs.program("redis-server");

        assertThat(new Watchers(true).run(true))
                .containsPattern("last version +\\| +40 \\|")
                .containsPattern("exact +\\| +21 \\|")
                .containsPattern("Reconnected +\\| +20 \\|");
    }
}
