package dev.pjs.bench.link;

/** The timings of the three readers for one document and one link. */
record LinkResult(String document, Timing plain, Timing streaming, Timing pjs) {
    Timing of(ResponseReader reader) {
        return switch (reader) {
            case PLAIN -> plain;
            case STREAMING -> streaming;
            case PJS -> pjs;
        };
    }

    /** How many times sooner PJS has the first screen. */
    double speedupOver(ResponseReader peer) {
        return of(peer).firstScreen() / pjs.firstScreen();
    }

    /** By how many percent PJS completes later than plain JSON. */
    double percentLater() {
        return 100 * (pjs.whole() / plain.whole() - 1);
    }
}
