package dev.pjs.infrastructure.jackson3;

import dev.pjs.application.binding.LateTypes;
import tools.jackson.core.Version;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.cfg.MapperBuilder;

/** Builds a second mapper from the user's, with all its settings and modules. */
final class MapperCopy {
    private MapperCopy() {}

    /** A copy whose serializers record priorities and late values. */
    static ObjectMapper forDrafts(ObjectMapper mapper, LateTypes types) {
        MapperBuilder<?, ?> builder;
        try {
            builder = mapper.rebuild();
        } catch (IllegalStateException subclassWithoutRebuild) {
            throw new IllegalArgumentException(
                    "mapper: " + mapper.getClass().getName()
                            + " (expected a JsonMapper, or a class that overrides rebuild)",
                    subclassWithoutRebuild);
        }
        return builder.addModule(new DraftModule(types)).build();
    }

    /** Modules are set up in order when a mapper is built, so only the last one sees what all the others have added. */
    private static final class DraftModule extends JacksonModule {
        private final LateTypes types;

        DraftModule(LateTypes types) {
            this.types = types;
        }

        @Override
        public String getModuleName() {
            return "pjs";
        }

        @Override
        public Version version() {
            return Version.unknownVersion();
        }

        @Override
        public void setupModule(SetupContext context) {
            MapperBuilder<?, ?> builder = (MapperBuilder<?, ?>) context.getOwner();
            LateMemberIntrospector late = new LateMemberIntrospector(builder.annotationIntrospector(), types);
            builder.annotationIntrospector(late)
                    .serializerFactory(PrioritySerializerFactory.wrap(builder.serializerFactory(), late));
        }
    }
}
