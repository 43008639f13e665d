package dev.pjs.infrastructure.sample;

import dev.pjs.application.document.DocumentStore;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Draft;
import dev.pjs.priority.Rule;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The built-in samples. Each is generated when it is asked for, and all but the ticker always have the same bytes. */
public final class SampleStore implements DocumentStore {
    private static final String LIVE = "live.json";
    private static final String OUTAGE = "outage.json";
    private static final String TICKER = "ticker.json";

    private enum Sample implements Version {
        DASHBOARD("""
                $.title=critical
                $.period=critical
                $.kpis=critical
                $.daily=high
                $.channels=high
                $.topPages[0:10]=high
                $.orders[0:10]=high"""),
        FEED(""),
        LEDGER("$.sales[0:20]=high"),
        SHOP("""
                $.store=critical
                $.categories=high
                $.products[0:12]=high
                $.products[*].reviews=low""");

        private final String rules;

        Sample(String rules) {
            this.rules = rules;
        }

        String path() {
            return name().toLowerCase(Locale.ROOT) + ".json";
        }

        byte[] generate() {
            return switch (this) {
                case DASHBOARD -> DashboardSample.generate();
                case FEED -> FeedSample.generate();
                case LEDGER -> LedgerSample.generate();
                case SHOP -> ShopSample.generate();
            };
        }

        @Override
        public Document read(Limits limits) {
            return Document.of(generate(), limits);
        }

        @Override
        public List<Rule> rules() {
            return Rule.parseLines(rules);
        }
    }

    private final Map<Sample, Integer> sizes = new ConcurrentHashMap<>();

    @Override
    public List<Listing> list(int max) {
        Stream<Listing> fixed = Arrays.stream(Sample.values())
                .map(sample ->
                        new Listing(sample.path(), sizes.computeIfAbsent(sample, unknown -> sample.generate().length)));
        Stream<Listing> live = Stream.of(LIVE, OUTAGE).map(path -> new Listing(path, LiveSample.size()));
        Listing ticker = new Listing(TICKER, currentTicker().generate().length);
        return Stream.concat(Stream.concat(fixed, live), Stream.of(ticker))
                .sorted(Comparator.comparing(Listing::path))
                .limit(max)
                .toList();
    }

    @Override
    public Optional<Draft> draft(String path) {
        return path.equals(LIVE) || path.equals(OUTAGE)
                ? Optional.of(LiveSample.draft(path.equals(OUTAGE)))
                : Optional.empty();
    }

    @Override
    public Optional<Version> find(String path) {
        if (path.equals(TICKER)) {
            return Optional.of(currentTicker());
        }
        return Arrays.stream(Sample.values())
                .filter(sample -> sample.path().equals(path))
                .map(Version.class::cast)
                .findFirst();
    }

    private static TickerSample currentTicker() {
        return new TickerSample(Instant.now().getEpochSecond());
    }
}
