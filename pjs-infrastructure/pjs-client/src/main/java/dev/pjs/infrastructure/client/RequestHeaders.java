package dev.pjs.infrastructure.client;

import dev.pjs.infrastructure.client.PjsException.Kind;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The user's headers: fixed ones, and those that a supplier gives for each attempt. */
record RequestHeaders(List<Map.Entry<String, String>> fixed, Supplier<Map<String, String>> supplier) {
    static final RequestHeaders NONE = new RequestHeaders(List.of(), Map::of);

    RequestHeaders with(String name, String value) {
        List<Map.Entry<String, String>> more = new ArrayList<>(fixed);
        more.add(checked(name, value));
        return new RequestHeaders(List.copyOf(more), supplier);
    }

    RequestHeaders with(Supplier<Map<String, String>> other) {
        return new RequestHeaders(fixed, other);
    }

    /** Calls the supplier, whose headers replace fixed ones of the same name. */
    List<Map.Entry<String, String>> get() {
        Map<String, String> supplied;
        try {
            supplied = supplier.get();
        } catch (RuntimeException thrown) {
            // Renewing a token needs the network too, so this is tried again.
            throw new PjsException(Kind.NETWORK, "the supplier of headers threw " + thrown, thrown);
        }
        List<Map.Entry<String, String>> headers = new ArrayList<>(fixed);
        headers.removeIf(header -> supplied.keySet().stream().anyMatch(header.getKey()::equalsIgnoreCase));
        supplied.forEach((name, value) -> headers.add(checked(name, value)));
        return headers;
    }

    private static Map.Entry<String, String> checked(String name, String value) {
        // The JDK's own exception would quote the value, which may be a secret.
        if (!value.matches("[\\t\\x20-\\x7E\\x80-\\xFF]*")) {
            throw new IllegalArgumentException("the header " + name + " has a character that a header cannot have");
        }
        HttpRequest.newBuilder().header(name, value);
        return Map.entry(name, value);
    }
}
