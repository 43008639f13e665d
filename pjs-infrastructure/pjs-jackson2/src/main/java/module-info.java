/** Java objects as frames, through a Jackson 2 mapper. Start at {@link dev.pjs.infrastructure.jackson.PjsMapper}. */
@SuppressWarnings("module") // The name ends in a digit, as that of the artifact does.
module dev.pjs.jackson2 {
    requires transitive com.fasterxml.jackson.databind;
    requires transitive dev.pjs.application;
    requires static org.jspecify;

    exports dev.pjs.infrastructure.jackson;
}
