package dev.pjs.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.testing.Needs;
import org.junit.jupiter.api.Test;

class FailoverTest {
    @Test
    void everyClientOfAKilledNodeResumesOnTheOtherAndEndsWithTheExactDocument() throws Exception {
        Needs.program("nginx");
        Needs.program("redis-server");

        assertThat(new Failover().run(true))
                .containsPattern("A served file( +\\| +3){3} \\|")
                .containsPattern("A posted stream( +\\| +3){3} \\|");
    }
}
