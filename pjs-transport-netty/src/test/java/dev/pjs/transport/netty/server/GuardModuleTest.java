package dev.pjs.transport.netty.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pjs.application.resource.ResourceProbe;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import org.junit.jupiter.api.Test;

class GuardModuleTest {
    private static final int SIZE = 32 << 20;

    /** JDK 17 counts these buffers itself, and JDK 25 does not. */
    @Test
    void nettysBuffersCountOnceWhileTheyAreHeld() {
        ResourceProbe probe = GuardModule.probe();
        ByteBuf pooled = ByteBufAllocator.DEFAULT.directBuffer(SIZE);
        ByteBuf unpooled = Unpooled.directBuffer(SIZE);
        long holding = probe.memory().direct();
        pooled.release();
        unpooled.release();

        assertThat(holding - probe.memory().direct()).isBetween(3L * SIZE / 2, 3L * SIZE);
    }
}
