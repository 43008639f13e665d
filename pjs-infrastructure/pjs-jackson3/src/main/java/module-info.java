/** Java objects as frames, through a Jackson 3 mapper. Start at {@link dev.pjs.infrastructure.jackson3.PjsMapper}. */
@SuppressWarnings("module") // The name ends in a digit, as that of the artifact does.
module dev.pjs.jackson3 {
    requires transitive dev.pjs.application;
    requires transitive tools.jackson.databind;
    requires static org.jspecify;

    exports dev.pjs.infrastructure.jackson3;
}
