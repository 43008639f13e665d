package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.ser.DefaultSerializerProvider;
import dev.pjs.application.binding.LateTypes;

/** Copies the user's mapper, so that it is neither changed nor followed. */
final class MapperCopy {
    private MapperCopy() {}

    /** The copy has the mapper's class if possible, since serializers cast the codec of their generator to it. */
    static ObjectMapper of(ObjectMapper mapper) {
        try {
            return mapper.copy();
        } catch (IllegalStateException subclassWithoutCopy) {
            return new CopyOfSubclass(mapper);
        }
    }

    /** A copy whose serializers record priorities and late values. */
    static ObjectMapper forDrafts(ObjectMapper mapper, LateTypes types) {
        ObjectMapper copy = of(mapper);
        LateMemberIntrospector late =
                new LateMemberIntrospector(copy.getSerializationConfig().getAnnotationIntrospector(), types);
        return copy.setConfig(copy.getSerializationConfig().with(late))
                .setSerializerFactory(PrioritySerializerFactory.wrap(copy.getSerializerFactory(), late));
    }

    private static final class CopyOfSubclass extends JsonMapper {
        private static final long serialVersionUID = 1;

        CopyOfSubclass(ObjectMapper mapper) {
            super(mapper.getFactory());
            _deserializationContext = (DefaultDeserializationContext) mapper.getDeserializationContext();
            _serializerProvider = ((DefaultSerializerProvider) mapper.getSerializerProvider()).copy();
            _serializerFactory = mapper.getSerializerFactory();
            _serializationConfig = mapper.getSerializationConfig();
            _deserializationConfig = mapper.getDeserializationConfig();
            _typeFactory = mapper.getTypeFactory();
            _injectableValues = mapper.getInjectableValues();
        }
    }
}
