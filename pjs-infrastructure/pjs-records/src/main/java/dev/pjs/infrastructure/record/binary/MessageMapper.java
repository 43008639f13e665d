package dev.pjs.infrastructure.record.binary;

import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import dev.pjs.application.record.RecordException;
import dev.pjs.document.Node;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Converts JSON to messages by Protobuf's JSON mapping. Unlike the library's parser, it never rounds a number or turns
 * one into a string, and its errors name the value at fault.
 */
final class MessageMapper {
    /** The default recursion limit of Protobuf's parsers. */
    private static final int MAX_DEPTH = 100;

    /** The files of the well-known types whose JSON form is not an object of their fields. */
    private static final List<String> WELL_KNOWN_FILES = Stream.of(
                    "any", "duration", "field_mask", "struct", "timestamp", "wrappers")
            .map(name -> "google/protobuf/" + name + ".proto")
            .toList();

    private final MessageTypes types;
    private final ProtobufValues values;
    private final StructEncoder structs;
    private final Map<Descriptor, Map<String, FieldDescriptor>> fieldsByName = new HashMap<>();

    MessageMapper(MessageTypes types, ProtobufValues values) {
        this.types = types;
        this.values = values;
        this.structs = new StructEncoder(values);
    }

    Message map(Node record) {
        return message(record, types.record(), 0);
    }

    private Message message(Node json, Descriptor type, int depth) {
        if (depth > MAX_DEPTH) {
            throw tooDeep(json);
        }
        Message wellKnown = wellKnown(json, type, depth);
        return wellKnown != null ? wellKnown : fields(json, type, depth, false);
    }

    /** Converts a well-known type that has a special JSON form. Returns null for any other type. */
    private @Nullable Message wellKnown(Node json, Descriptor type, int depth) {
        if (!isWellKnown(type)) {
            return null;
        }
        return switch (type.getName()) {
            case "Struct" -> decoded(json, type, structs.struct(json));
            case "ListValue" -> decoded(json, type, structs.list(json));
            case "Value" -> decoded(json, type, structs.value(json));
            case "Timestamp" -> parsed(json, type, WellKnownTypes::timestamp);
            case "Duration" -> parsed(json, type, WellKnownTypes::duration);
            case "FieldMask" -> parsed(json, type, WellKnownTypes::fieldMask);
            case "Any" -> any(json, depth);
            default -> {
                FieldDescriptor wrapped = type.getFields().get(0);
                yield DynamicMessage.newBuilder(type)
                        .setField(wrapped, values.scalar(json, wrapped))
                        .build();
            }
        };
    }

    private static boolean isWellKnown(Descriptor type) {
        return WELL_KNOWN_FILES.contains(type.getFile().getName());
    }

    private Message decoded(Node json, Descriptor type, ByteBuffer encoded) {
        try {
            return DynamicMessage.parseFrom(type, ByteString.copyFrom(encoded));
        } catch (InvalidProtocolBufferException recursionLimit) {
            throw tooDeep(json);
        }
    }

    private RecordException tooDeep(Node json) {
        return values.error(json, "messages are nested too deeply: the limit is " + MAX_DEPTH + " (fixed)");
    }

    private Message parsed(Node json, Descriptor type, Function<String, @Nullable Message> parser) {
        Message message = json.kind() == Node.Kind.STRING ? parser.apply(values.text(json)) : null;
        if (message == null) {
            throw values.typeMismatch(json, "a " + type.getName());
        }
        return message;
    }

    private Message any(Node json, int depth) {
        if (json.isObject() && !json.hasChildren()) {
            return Any.getDefaultInstance();
        }
        Node url = json.isObject() ? json.member("@type") : null;
        String name = url != null && url.kind() == Node.Kind.STRING ? values.text(url) : "";
        Descriptor type = types.find(name.substring(name.lastIndexOf('/') + 1));
        if (type == null) {
            throw values.error(json, "an Any needs an @type that names a message of the descriptor set");
        }
        Message content;
        if (isWellKnown(type)) {
            Node value = json.member("value");
            if (value == null || json.childCount() != 2) {
                throw values.error(json, "an Any of a " + type.getName() + " has just @type and value");
            }
            content = message(value, type, depth + 1);
        } else {
            content = fields(json, type, depth + 1, true);
        }
        return Any.newBuilder()
                .setTypeUrl(name)
                .setValue(content.toByteString())
                .build();
    }

    private Message fields(Node json, Descriptor type, int depth, boolean inAny) {
        if (!json.isObject()) {
            throw values.typeMismatch(json, "the message " + type.getFullName());
        }
        Map<String, FieldDescriptor> byName = fieldsByName.computeIfAbsent(type, this::index);
        DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
        String[] givenAs = new String[type.getFields().size()];
        for (Node member = json.firstChild(); member != null; member = member.next()) {
            String name = member.name();
            FieldDescriptor field = byName.get(name);
            if (field != null && field.isExtension()) {
                // An extension has one name, and its index is not one among the message's fields.
                message.clearField(field);
                set(message, field, member, depth);
            } else if (field != null) {
                String earlier = givenAs[field.getIndex()];
                if (earlier != null && !earlier.equals(name)) {
                    throw values.error(member, "this field was already given as " + earlier);
                } else if (earlier != null) {
                    message.clearField(field);
                }
                givenAs[field.getIndex()] = name;
                set(message, field, member, depth);
            } else if (!inAny || !name.equals("@type")) {
                throw values.error(member, type.getFullName() + " has no such field");
            }
        }
        if (!message.isInitialized()) {
            throw values.error(json, "required fields are missing: " + message.getInitializationErrorString());
        }
        return message.buildPartial();
    }

    private Map<String, FieldDescriptor> index(Descriptor type) {
        Map<String, FieldDescriptor> byName = new HashMap<>();
        type.getFields().forEach(field -> byName.put(field.getName(), field));
        type.getFields().forEach(field -> byName.put(field.getJsonName(), field));
        types.extensionsOf(type).forEach(field -> byName.put('[' + field.getFullName() + ']', field));
        return byName;
    }

    private void set(DynamicMessage.Builder message, FieldDescriptor field, Node json, int depth) {
        if (json.kind() == Node.Kind.NULL && (field.isRepeated() || !acceptsNull(field))) {
            return;
        } else if (!field.isRepeated()) {
            OneofDescriptor choice = field.getRealContainingOneof();
            if (choice != null && message.hasOneof(choice)) {
                throw values.error(json, "another field of the oneof " + choice.getName() + " is set already");
            }
            message.setField(field, single(json, field, depth));
            return;
        } else if (field.isMapField() ? !json.isObject() : !json.isArray()) {
            throw values.typeMismatch(
                    json, (field.isMapField() ? "the map " : "the repeated field ") + field.getFullName());
        }
        for (Node child = json.firstChild(); child != null; child = child.next()) {
            message.addRepeatedField(
                    field,
                    field.isMapField() ? entry(child, field.getMessageType(), depth) : single(child, field, depth));
        }
    }

    private Message entry(Node member, Descriptor type, int depth) {
        FieldDescriptor key = type.getFields().get(0);
        FieldDescriptor value = type.getFields().get(1);
        return DynamicMessage.newBuilder(type)
                .setField(key, values.key(member, key))
                .setField(value, single(member, value, depth + 1))
                .build();
    }

    private Object single(Node json, FieldDescriptor field, int depth) {
        return field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                ? message(json, field.getMessageType(), depth + 1)
                : values.scalar(json, field);
    }

    /** Whether JSON null is a value of this field. For all other fields it means that the field is absent. */
    private static boolean acceptsNull(FieldDescriptor field) {
        return switch (field.getJavaType()) {
            case MESSAGE -> field.getMessageType().getFullName().equals("google.protobuf.Value");
            case ENUM -> field.getEnumType().getFullName().equals("google.protobuf.NullValue");
            default -> false;
        };
    }
}
