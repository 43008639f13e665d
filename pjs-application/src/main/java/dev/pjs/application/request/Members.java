package dev.pjs.application.request;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.document.Node;
import dev.pjs.internal.Internal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The members of a JSON object that a client sent, read without building a tree. Every method throws a {@link Problem}
 * of status 400 that names the member at fault. A member that is {@code null} counts as absent, unless it is a
 * document.
 */
@Internal
public final class Members {
    private static final int MAX_MEMBERS = 32;
    private static final int MAX_TEXT_BYTES = 8192;
    private static final int MAX_LIST_SIZE = 100_000;

    private final Map<String, Node> members = new HashMap<>();
    private final Limits limits;

    private Members(Node object, String what, Limits limits) {
        this.limits = limits;
        if (!object.isObject() || object.childCount() > MAX_MEMBERS) {
            throw Problem.badRequest(what + ": expected a JSON object of at most " + MAX_MEMBERS + " members");
        }
        object.children().forEach(member -> members.put(member.name(), member));
    }

    private Members(Limits limits) {
        this.limits = limits;
    }

    /** Reads an object, one of whose members may be a document within these limits. */
    public static Members of(byte[] json, Limits limits) {
        // The request object adds one level around the document, and its options may be nested two levels deep.
        Limits requestLimits =
                limits.withMaxDepth(Math.max(3, limits.maxDepth() + 1)).withMaxDocumentBytes(Math.max(1, json.length));
        try {
            return new Members(Document.of(json, requestLimits).root(), "the request", limits);
        } catch (LimitExceededException tooDeep) {
            limits.checkDepth(requestLimits.maxDepth());
            throw tooDeep;
        }
    }

    /** Rejects any member other than these, because a misspelt one would otherwise be ignored. */
    public Members only(String... names) {
        for (String name : members.keySet()) {
            if (!List.of(names).contains(name)) {
                throw Problem.badRequest("unknown member '" + name + "' (expected " + String.join(", ", names) + ")");
            }
        }
        return this;
    }

    /** These members as options: each {@code pjs_NAME} is read as {@code NAME}, and wins over a member of that name. */
    Members asOptions() {
        Members options = new Members(limits);
        members.forEach((name, value) -> {
            if (name.startsWith(Query.OPTION_PREFIX) && has(name)) {
                options.members.put(name.substring(Query.OPTION_PREFIX.length()), value);
            } else if (!name.startsWith(Query.OPTION_PREFIX)) {
                options.members.putIfAbsent(name, value);
            }
        });
        return options;
    }

    /** Whether a member is there. */
    public boolean has(String name) {
        return find(name).isPresent();
    }

    /** A member that must be there, as a document of its own. Its numbers keep their spelling. */
    public Document document(String name) {
        Node value = members.get(name);
        if (value == null) {
            throw missing(name);
        }
        return Document.of(value.toByteArray(), limits);
    }

    /** A string, or a number as it was written. */
    public Optional<String> text(String name) {
        return find(name).map(value -> textOf(value, name));
    }

    /** As {@link #text}, or else {@code true} or {@code false} as text. */
    Optional<String> textOrFlag(String name) {
        return find(name).map(value -> value.kind() == Node.Kind.BOOLEAN ? value.text() : textOf(value, name));
    }

    /** As {@link #text}, for a member that must be there. */
    public String required(String name) {
        return text(name).orElseThrow(() -> missing(name));
    }

    /** A whole number from 0 up. */
    public Optional<Integer> count(String name) {
        return text(name).map(text -> count(name, text));
    }

    /** A list of strings. */
    public List<String> texts(String name) {
        List<String> texts = new ArrayList<>();
        find(name).ifPresent(list -> {
            if (!list.isArray() || list.childCount() > MAX_LIST_SIZE) {
                throw Problem.badRequest(name + ": expected a list of at most " + MAX_LIST_SIZE + " strings");
            }
            list.children().forEach(element -> texts.add(textOf(element, name)));
        });
        return texts;
    }

    /** An object. */
    public Optional<Members> object(String name) {
        return find(name).map(value -> new Members(value, name, limits));
    }

    static int count(String name, String text) {
        int count = JsonPointer.index(text);
        if (count < 0) {
            throw Problem.badRequest(name + ": '" + text + "' (expected a whole number from 0 to 999999999)");
        }
        return count;
    }

    private Optional<Node> find(String name) {
        return Optional.ofNullable(members.get(name)).filter(value -> value.kind() != Node.Kind.NULL);
    }

    private static String textOf(Node value, String name) {
        if ((value.kind() != Node.Kind.STRING && value.kind() != Node.Kind.NUMBER) || value.size() > MAX_TEXT_BYTES) {
            throw Problem.badRequest(name + ": expected a string or a number of at most " + MAX_TEXT_BYTES + " bytes");
        }
        return value.text();
    }

    private static Problem missing(String name) {
        return Problem.badRequest("the member '" + name + "' is missing");
    }
}
