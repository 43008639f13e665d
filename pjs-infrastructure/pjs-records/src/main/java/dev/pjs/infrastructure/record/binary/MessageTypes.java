package dev.pjs.infrastructure.record.binary;

import com.google.protobuf.AnyProto;
import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.DurationProto;
import com.google.protobuf.EmptyProto;
import com.google.protobuf.FieldMaskProto;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.StructProto;
import com.google.protobuf.TimestampProto;
import com.google.protobuf.WrappersProto;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The message types of a descriptor set, and the one among them that records are written as. Immutable. */
final class MessageTypes {
    private static final int MAX_LISTED = 10;

    private final Map<String, Descriptor> byName = new TreeMap<>();
    private final Map<Descriptor, List<FieldDescriptor>> extensions = new HashMap<>();
    private final Descriptor record;

    MessageTypes(byte[] descriptorSet, String message) {
        Map<String, FileDescriptorProto> unbuilt = new HashMap<>();
        Map<String, FileDescriptor> built = new HashMap<>();
        // A descriptor set may omit the well-known types.
        Stream.of(
                        AnyProto.getDescriptor(),
                        DescriptorProtos.getDescriptor(),
                        DurationProto.getDescriptor(),
                        EmptyProto.getDescriptor(),
                        FieldMaskProto.getDescriptor(),
                        StructProto.getDescriptor(),
                        TimestampProto.getDescriptor(),
                        WrappersProto.getDescriptor())
                .forEach(file -> built.put(file.getName(), file));
        try {
            List<FileDescriptorProto> files =
                    FileDescriptorSet.parseFrom(descriptorSet).getFileList();
            files.forEach(file -> unbuilt.put(file.getName(), file));
            for (FileDescriptorProto file : files) {
                build(file.getName(), unbuilt, built);
            }
        } catch (InvalidProtocolBufferException notASet) {
            throw new IllegalArgumentException(
                    "descriptors: not a descriptor set; make one with protoc --include_imports --descriptor_set_out",
                    notASet);
        } catch (DescriptorValidationException bad) {
            throw new IllegalArgumentException("descriptors: " + bad.getMessage(), bad);
        }
        built.values().forEach(file -> file.getMessageTypes().forEach(this::add));
        built.values().forEach(file -> file.getExtensions().forEach(this::addExtension));
        record = choose(message);
    }

    /**
     * Builds a file after its imports. It is removed from {@code unbuilt} first, so an import cycle is reported as a
     * missing file.
     */
    private static FileDescriptor build(
            String name, Map<String, FileDescriptorProto> unbuilt, Map<String, FileDescriptor> built)
            throws DescriptorValidationException {
        FileDescriptor file = built.get(name);
        if (file == null) {
            FileDescriptorProto source = unbuilt.remove(name);
            if (source == null) {
                throw new IllegalArgumentException(
                        "descriptors: the import " + name + " is missing; make the set with protoc --include_imports");
            }
            List<FileDescriptor> imports = new ArrayList<>();
            for (String imported : source.getDependencyList()) {
                imports.add(build(imported, unbuilt, built));
            }
            file = FileDescriptor.buildFrom(source, imports.toArray(FileDescriptor[]::new));
            built.put(name, file);
        }
        return file;
    }

    private void add(Descriptor type) {
        if (!type.getOptions().getMapEntry()) {
            byName.put(type.getFullName(), type);
            type.getNestedTypes().forEach(this::add);
            type.getExtensions().forEach(this::addExtension);
        }
    }

    private void addExtension(FieldDescriptor field) {
        extensions
                .computeIfAbsent(field.getContainingType(), type -> new ArrayList<>())
                .add(field);
    }

    /** The fields that the set adds to a message from outside it. */
    List<FieldDescriptor> extensionsOf(Descriptor type) {
        return extensions.getOrDefault(type, List.of());
    }

    private Descriptor choose(String name) {
        Descriptor exact = byName.get(name);
        if (exact != null) {
            return exact;
        }
        List<Descriptor> own = byName.values().stream()
                .filter(type -> !type.getFullName().startsWith("google.protobuf."))
                .toList();
        List<Descriptor> matches =
                own.stream().filter(type -> type.getName().equals(name)).toList();
        if (matches.size() == 1) {
            return matches.get(0);
        }
        List<String> choices = (matches.isEmpty() ? own : matches)
                .stream().limit(MAX_LISTED).map(Descriptor::getFullName).toList();
        throw new IllegalArgumentException(
                "message: '" + name + "' (expected a name such as those of " + choices + ")");
    }

    Descriptor record() {
        return record;
    }

    @Nullable
    Descriptor find(String fullName) {
        return byName.get(fullName);
    }
}
