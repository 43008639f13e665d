package dev.pjs.bench.link;

/** How the contenders did on one document and one link. */
record Outcome(String document, Timing plain, Timing streaming, Timing pjs) {
    Timing of(Reader reader) {
        return switch (reader) {
            case PLAIN -> plain;
            case STREAMING -> streaming;
            case PJS -> pjs;
        };
    }

    /** How many times sooner PJS has the first screen. */
    double soonerThan(Reader peer) {
        return of(peer).firstScreen() / pjs.firstScreen();
    }

    /** By how many percent PJS is whole later than plain JSON. */
    double percentLater() {
        return 100 * (pjs.whole() / plain.whole() - 1);
    }
}
