package dev.pjs.frame;

import dev.pjs.Pjs;
import dev.pjs.testing.Streams;
import java.util.concurrent.Flow;
import org.reactivestreams.tck.TestEnvironment;
import org.reactivestreams.tck.flow.FlowPublisherVerification;

public class PublisherTckTest extends FlowPublisherVerification<Frame> {
    private static final Plan PLAN = Streams.flat(Streams.array(200_000, i -> i));

    public PublisherTckTest() {
        super(new TestEnvironment(5000, 30, 10), 200);
    }

    /** Resumed after its skeleton, a stream has any number of patches and then its end. None is without frames. */
    @Override
    public Flow.Publisher<Frame> createFlowPublisher(long frames) {
        return PLAN.after(new ResumePoint(PLAN.id(), 0))
                .maxPatches((int) Math.max(0, frames - 1))
                .publisher();
    }

    /** A plan cannot fail, but a live stream refuses a second reader. */
    @Override
    public Flow.Publisher<Frame> createFailedFlowPublisher() {
        LiveStream taken = Pjs.of().stream(Draft.of("[]"));
        taken.onReady(() -> {});
        return taken.publisher();
    }

    @Override
    public long maxElementsFromPublisher() {
        return 1024;
    }
}
