package dev.pjs.infrastructure.record;

import dev.pjs.document.Document;
import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** A document with an empty array where the records will go. */
record Envelope(Document document, Node array) {
    static final Envelope NONE = of("[]", "");

    /** Members that the pointer names and the JSON lacks are added, last. */
    static Envelope of(String json, String pointer) {
        List<String> names = JsonPointer.of(pointer).tokens();
        Document document = Document.of(json).withoutDuplicateNames();
        Node place = document.root();
        for (int i = 0; i < names.size(); i++) {
            if (!place.isObject()) {
                throw refusal(place, "an object");
            }
            Node member = place.member(names.get(i));
            if (member == null) {
                return of(withMember(document, place, names.get(i), i == names.size() - 1 ? "[]" : "{}"), pointer);
            }
            place = member;
        }
        if (!place.isArray() || place.hasChildren()) {
            throw refusal(place, "nothing or [], for the records,");
        }
        return new Envelope(document, place);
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

    private static IllegalArgumentException refusal(Node place, String expected) {
        return new IllegalArgumentException("envelope: expected " + expected + " at "
                + new JsonString(place.pointer().toString()));
    }
}
