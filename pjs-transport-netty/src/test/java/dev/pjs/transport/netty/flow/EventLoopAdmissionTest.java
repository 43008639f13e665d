package dev.pjs.transport.netty.flow;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.DefaultEventLoop;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventLoopAdmissionTest {
    private static final int READERS = 1000;
    private static final Integer REQUEST = -1;

    @Test
    void aNewRequestOvertakesTheCrowdAndEveryReaderGetsOneTurnInOrder() throws InterruptedException {
        EventLoop loop = new DefaultEventLoop();
        List<Integer> served = new ArrayList<>();
        CountDownLatch done = new CountDownLatch(READERS);
        try {
            loop.execute(() -> {
                for (int i = 0; i < READERS; i++) {
                    int number = i;
                    Runnable reader = () -> loop.execute(() -> {
                        served.add(number);
                        done.countDown();
                    });
                    EventLoopAdmission.admit(loop, reader);
                    if (number == READERS / 2) {
                        EventLoopAdmission.admit(loop, reader);
                    }
                }
                loop.execute(() -> served.add(REQUEST));
            });
            done.await();
        } finally {
            loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
        }

        assertThat(served.indexOf(REQUEST)).isBetween(0, 32);
        served.remove(REQUEST);
        assertThat(served).isEqualTo(IntStream.range(0, READERS).boxed().toList());
    }
}
