package dev.pjs.application.kit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.DeliveryMetrics;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.application.transport.Framing;
import dev.pjs.application.transport.Link;
import dev.pjs.application.transport.StreamProvider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The kit passes a sound transport, by inheritance, and catches each way of breaking it. */
class TransportContractTest extends TransportContract {

    enum Fault {
        WRONG_CHARSET(TransportContract::roundTrip),
        REORDERS(TransportContract::framesArriveUnchangedAndInOrderAndTheSourceIsClosedOnce),
        IGNORES_OPTIONS(TransportContract::aStreamThatWasCutShortResumes),
        FLUSHES_ONLY_AT_THE_END(TransportContract::whatIsReadyIsNotHeldBackForWhatIsNot),
        QUEUES_WITHOUT_BOUND(TransportContract::aSlowReaderHoldsTheSourceBackAndMissesNothing),
        IGNORES_CANCEL(TransportContract::cancellingClosesAnIdleSource),
        IGNORES_DISCONNECT(TransportContract::disconnectingClosesAnIdleSource),
        HIDES_FAILURE(TransportContract::aFailureMidwayEndsWithAnErrorThatGivesNothingAway),
        LOSES_THE_CODE(TransportContract::aRefusalReachesTheClientWithItsCode);

        @SuppressWarnings("ImmutableEnumChecker") // a method reference
        final Consumer<TransportContract> caughtBy;

        Fault(Consumer<TransportContract> caughtBy) {
            this.caughtBy = caughtBy;
        }
    }

    @Override
    protected RunningTransport serve(StreamProvider provider, Settings settings) {
        return new InProcess(provider, null);
    }

    @Override
    protected boolean carriesWatches() {
        return true;
    }

    @ParameterizedTest
    @EnumSource
    void catchesABrokenTransport(Fault fault) {
        boolean hangs = List.of(Fault.FLUSHES_ONLY_AT_THE_END, Fault.IGNORES_CANCEL, Fault.IGNORES_DISCONNECT)
                .contains(fault);
        TransportContract broken = new TransportContract() {
            @Override
            protected RunningTransport serve(StreamProvider provider, Settings settings) {
                return new InProcess(provider, fault);
            }

            @Override
            protected Duration patience() {
                return hangs ? Duration.ofMillis(300) : super.patience();
            }
        };

        assertThatThrownBy(() -> fault.caughtBy.accept(broken)).isInstanceOf(AssertionError.class);
    }

    private static final class InProcess implements RunningTransport {
        private final ExecutorService loop = Executors.newSingleThreadExecutor();
        private final StreamProvider provider;
        private final Fault fault;

        InProcess(StreamProvider provider, Fault fault) {
            this.provider = provider;
            this.fault = fault;
        }

        @Override
        public Connection connect(String document, Map<String, String> options) {
            Query query = Query.parse(fault == Fault.IGNORES_OPTIONS ? "" : HttpConnection.query(options));
            FrameSource source;
            try {
                source = provider.open(document, StreamOptions.of(query, null, Settings.DEFAULTS));
            } catch (Problem refusal) {
                source = () -> (fault == Fault.LOSES_THE_CODE ? Problem.badRequest("no") : refusal).toFrame(0);
            }
            InMemoryLink link = new InMemoryLink(fault);
            link.delivery = Delivery.start(
                    Feed.of(source), link, Framing.MESSAGES, loop, Settings.DEFAULTS, DeliveryMetrics.NONE);
            return link;
        }

        @Override
        public void close() {
            loop.shutdown();
        }
    }

    private static final class InMemoryLink implements Link, Connection {
        private final BlockingQueue<String> wire = new LinkedBlockingQueue<>();
        private final List<String> unflushed = new ArrayList<>();
        private final Fault fault;
        Delivery delivery;

        InMemoryLink(Fault fault) {
            this.fault = fault;
        }

        @Override
        public boolean isWritable() {
            return wire.size() < 4 || fault == Fault.QUEUES_WITHOUT_BOUND;
        }

        @Override
        public void write(byte[] bytes, int length) {
            String frame = new String(bytes, 0, length, fault == Fault.WRONG_CHARSET ? ISO_8859_1 : UTF_8);
            unflushed.add(fault == Fault.HIDES_FAILURE ? frame.replace("\"error\"", "\"complete\"") : frame);
        }

        @Override
        public void flush() {
            if (fault != Fault.FLUSHES_ONLY_AT_THE_END && fault != Fault.REORDERS) {
                end();
            }
        }

        @Override
        public void end() {
            if (fault == Fault.REORDERS) {
                Collections.swap(unflushed, 1, 2);
            }
            wire.addAll(unflushed);
            unflushed.clear();
        }

        @Override
        public String read() throws InterruptedException {
            String frame = wire.take();
            delivery.demand();
            return frame;
        }

        @Override
        public void cancel() {
            if (fault != Fault.IGNORES_CANCEL) {
                delivery.close();
            }
        }

        @Override
        public void close() {
            if (fault != Fault.IGNORES_DISCONNECT) {
                delivery.close();
            }
        }
    }
}
