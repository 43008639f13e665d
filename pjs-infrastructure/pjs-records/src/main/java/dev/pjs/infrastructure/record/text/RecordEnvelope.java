package dev.pjs.infrastructure.record.text;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The JSON document that wraps the records in the output, and the empty array in it where they go. */
public record RecordEnvelope(Document document, Node array) {
    public static final RecordEnvelope NONE = of("[]", "");

    /** Parses an envelope. Members that the pointer names and the JSON lacks are appended to their objects. */
    public static RecordEnvelope of(String json, String pointer) {
        List<String> names = JsonPointer.of(pointer).tokens();
        Document document = Document.of(json).withoutDuplicateNames();
        Node node = document.root();
        for (int i = 0; i < names.size(); i++) {
            if (!node.isObject()) {
                throw invalid(node, "an object");
            }
            Node member = node.member(names.get(i));
            if (member == null) {
                return of(withMember(document, node, names.get(i), i == names.size() - 1 ? "[]" : "{}"), pointer);
            }
            node = member;
        }
        if (!node.isArray() || node.hasChildren()) {
            throw invalid(node, "nothing or [], for the records,");
        }
        return new RecordEnvelope(document, node);
    }

    private static String withMember(Document document, Node object, String name, String value) {
        byte[] text = document.root().toByteArray();
        int brace = object.end() - 1;
        return new String(text, 0, brace, StandardCharsets.UTF_8)
                + (object.hasChildren() ? "," : "")
                + new JsonString(name)
                + ':'
                + value
                + new String(text, brace, text.length - brace, StandardCharsets.UTF_8);
    }

    private static IllegalArgumentException invalid(Node node, String expected) {
        return new IllegalArgumentException("envelope: expected " + expected + " at "
                + new JsonString(node.pointer().toString()));
    }
}
