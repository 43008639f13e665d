package dev.pjs.frame;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.pjs.document.Document;
import java.util.ArrayList;
import java.util.Base64;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The protocol in the plainest terms, on Jackson's trees and apart from the planner. It receives as JavaScript would
 * too, which lists array indexes before other names.
 */
final class ProtocolModel {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Pattern STEP =
            Pattern.compile("(\\.\\.?)([^.\\[]+)|\\['([^']*)']|\\[(\\d+)(:(\\d*))?]|\\[\\*]");

    private final JsonNode source;
    private final boolean flat;
    private final Map<String, Integer> ruled = new HashMap<>();
    private final Set<String> watched = new HashSet<>();
    private final Set<String> done = new HashSet<>();
    private final Set<String> unfinished = new HashSet<>();
    private final Set<String> notPending = new HashSet<>();
    private final boolean javaScript;
    private final ArrayNode holder = JSON.createArrayNode();
    private int priority = 255;
    private boolean live;

    private ProtocolModel(JsonNode source, List<String> rules, boolean flat, boolean javaScript) {
        this.source = source;
        this.flat = flat;
        this.javaScript = javaScript;
        for (String rule : rules) {
            String selector = rule.substring(1, rule.lastIndexOf('='));
            for (String path : select(selector)) {
                ruled.put(path, Integer.parseInt(rule.substring(rule.lastIndexOf('=') + 1)));
                if (!selector.matches(".*(\\.\\.|\\*|:).*") && source.at(path).isContainerNode()) {
                    watched.add(path);
                }
            }
        }
    }

    /** Holds a whole stream against its source. The rules give their priorities as numbers. */
    static void check(String json, List<String> rules, boolean flat, int frameBytes, List<String> lines) {
        check(json, rules, flat, frameBytes, lines, false);
    }

    /** Where values come late, priorities may rise, a length may be unknown, and an end may be learnt after the last item. */
    static void check(String json, List<String> rules, boolean flat, int frameBytes, List<String> lines, boolean live) {
        for (String line : lines.subList(0, lines.size() - 1)) {
            assertThat(line).as("F1").doesNotContainPattern("[\\n\\r\\u0085\\u2028\\u2029]");
            assertThat(Document.of(line).root().member("data").size()).as("F5").isLessThanOrEqualTo(frameBytes);
        }
        for (boolean javaScript : List.of(false, true)) {
            ProtocolModel model = new ProtocolModel(read(json), rules, flat, javaScript);
            model.live = live;
            model.receive(lines);
        }
    }

    private void receive(List<String> lines) {
        for (int seq = 0; seq < lines.size() - 1; seq++) {
            JsonNode frame = read(lines.get(seq));
            assertThat(frame.get("seq").asInt()).as("F2").isEqualTo(seq);
            assertThat(frame.get("priority").asInt()).as("P3").isLessThanOrEqualTo(live ? 255 : priority);
            priority = frame.get("priority").asInt();
            if (seq == 0) {
                holder.add(frame.get("data"));
                walk(frame.get("data"), "").forEach((path, value) -> noteSkeleton(frame, path, value));
            } else {
                patch(
                        frame.get("path").asText(),
                        frame.get("data"),
                        frame.path("at").asInt());
            }
            frame.path("open").forEach(path -> watched.add(path.asText()));
            for (JsonNode path : frame.path("done")) {
                assertThat(isWhole(path.asText()))
                        .as("D2 %s in frame %d", path, seq)
                        .isTrue();
                done.add(path.asText());
            }
            if (frame.has("pending")) {
                BitSet bits = BitSet.valueOf(
                        Base64.getDecoder().decode(frame.get("pending").asText()));
                int used = notePending(
                        frame.get("data"),
                        frame.get("path").asText(),
                        frame.path("at").asInt(),
                        bits,
                        0);
                assertThat(bits.length()).as("D5").isLessThanOrEqualTo(used);
            }
            if (seq > 0) {
                watchContainersOf(frame);
            }
            for (String path : List.copyOf(watched)) {
                if (isWhole(path) && (!live || seq == lines.size() - 2)) {
                    assertThat(isWithin(done, path))
                            .as("D3 %s in frame %d", path, seq)
                            .isTrue();
                    watched.remove(path);
                }
            }
            for (String path : List.copyOf(unfinished)) {
                if (isWhole(path) && !live) {
                    assertThat(isWithin(done, path) || isWithin(notPending, path))
                            .as("D5 %s in frame %d", path, seq)
                            .isTrue();
                    unfinished.remove(path);
                }
            }
        }
        assertThat(lines.get(lines.size() - 1)).isEqualTo("{\"type\":\"complete\",\"seq\":" + (lines.size() - 1) + "}");
        assertThat(ordered(holder.get(0)))
                .as("D4, M3")
                .hasToString(ordered(source).toString());
    }

    private void watchContainersOf(JsonNode frame) {
        String path = frame.get("path").asText();
        JsonNode data = frame.get("data");
        for (String key : keys(data)) {
            walk(childOf(data, key), place(data, path, frame.path("at").asInt(), key))
                    .forEach((place, value) -> {
                        if (value.isContainerNode()) {
                            unfinished.add(place);
                        }
                    });
        }
    }

    /** Gives the containers inside the data their bits, from one on, and returns the next. */
    private int notePending(JsonNode data, String path, int at, BitSet bits, int firstBit) {
        int bit = firstBit;
        for (String key : keys(data)) {
            String place = place(data, path, at, key);
            if (!childOf(data, key).isContainerNode()) {
                continue;
            }
            if (bits.get(bit++)) {
                bit = notePending(childOf(data, key), place, 0, bits, bit);
            } else {
                assertThat(isWhole(place)).as("D5 %s", place).isTrue();
                notPending.add(place);
            }
        }
        return bit;
    }

    private static List<String> keys(JsonNode value) {
        return value.isArray()
                ? IntStream.range(0, value.size()).mapToObj(String::valueOf).toList()
                : names(value, true);
    }

    private static JsonNode childOf(JsonNode container, String key) {
        return container.isArray() ? container.get(Integer.parseInt(key)) : container.get(key);
    }

    private static String place(JsonNode container, String path, int at, String key) {
        return container.isArray() ? path + "/" + (at + Integer.parseInt(key)) : child(path, key);
    }

    private static boolean isWithin(Set<String> places, String path) {
        return places.contains(path) || (!path.isEmpty() && isWithin(places, path.substring(0, path.lastIndexOf('/'))));
    }

    private void noteSkeleton(JsonNode frame, String path, JsonNode value) {
        assertThat(value.isContainerNode() || path.isEmpty()).as("F6").isTrue();
        if (value.isArray()) {
            assertThat(value).as("F6").isEmpty();
            int length = source.at(path).size();
            assertThat(frame.path("lengths").path(path).asInt(live ? length : -1))
                    .as("F6")
                    .isEqualTo(length);
        }
        if (value.isContainerNode()) {
            watched.add(path);
        }
    }

    private boolean isWhole(String path) {
        return holder.get(0).at(path).equals(source.at(path));
    }

    private void patch(String path, JsonNode data, int at) {
        assertThat(done).as("D2 %s", path).noneMatch(above -> (path + "/").startsWith(above + "/"));
        JsonNode target = holder.get(0).at(path);
        if (!target.isTextual()) {
            merge(target, data, path, at);
            return;
        }
        assertThat(watched).as("M4").contains(path);
        String before = target.asText();
        assertThat(!before.isEmpty()
                        && !data.asText().isEmpty()
                        && Character.isSurrogatePair(
                                before.charAt(before.length() - 1),
                                data.asText().charAt(0)))
                .as("M4")
                .isFalse();
        if (!live || !data.asText().isEmpty()) {
            checkPriority(path);
        }
        JsonPointer pointer = JsonPointer.compile("/0" + path);
        if (holder.at(pointer.head()) instanceof ObjectNode object) {
            object.put(pointer.last().getMatchingProperty(), before + data.asText());
        } else {
            ((ArrayNode) holder.at(pointer.head()))
                    .set(pointer.last().getMatchingIndex(), new TextNode(before + data.asText()));
        }
    }

    private void merge(JsonNode held, JsonNode data, String path, int at) {
        if (data.isNull()) {
            return;
        }
        assertThat(data.isContainerNode() && held.getNodeType() == data.getNodeType())
                .as("M1 %s", path)
                .isTrue();
        if (held instanceof ArrayNode array) {
            assertThat(at).as("M2").isLessThanOrEqualTo(array.size());
            for (int i = 0; i < data.size(); i++) {
                if (at + i < array.size()) {
                    merge(array.get(at + i), data.get(i), path + "/" + (at + i), 0);
                } else {
                    array.add(added(data.get(i), path + "/" + (at + i)));
                }
            }
            return;
        }
        List<String> names = names(held);
        List<String> fresh = new ArrayList<>();
        Map<String, JsonNode> values = new HashMap<>();
        held.properties().forEach(member -> values.put(member.getKey(), member.getValue()));
        for (String name : names(data)) {
            if (held.has(name)) {
                merge(held.get(name), data.get(name), child(path, name), 0);
                names.addAll(names.indexOf(name), fresh);
                fresh.clear();
            } else {
                values.put(name, added(data.get(name), child(path, name)));
                fresh.add(name);
            }
        }
        names.addAll(fresh);
        ((ObjectNode) held).removeAll();
        names.forEach(name -> ((ObjectNode) held).set(name, values.get(name)));
    }

    private JsonNode added(JsonNode value, String path) {
        walk(value, path).forEach((place, inside) -> {
            if (!inside.isContainerNode()) {
                checkPriority(place);
            }
        });
        return value;
    }

    private void checkPriority(String path) {
        Integer wanted = flat ? Integer.valueOf(50) : null;
        for (int end = 0; end <= path.length(); end++) {
            if (end == path.length() || path.charAt(end) == '/') {
                wanted = ruled.getOrDefault(path.substring(0, end), wanted);
            }
        }
        boolean element = !path.isEmpty()
                && source.at(path.substring(0, path.lastIndexOf('/'))).isArray();
        assertThat(priority)
                .as("P2 %s", path)
                .isBetween(wanted == null ? 10 : wanted, element ? 255 : wanted == null ? 90 : wanted);
    }

    private List<String> names(JsonNode object) {
        return names(object, javaScript);
    }

    private static List<String> names(JsonNode object, boolean javaScript) {
        List<String> names = new ArrayList<>();
        object.fieldNames().forEachRemaining(names::add);
        if (javaScript) {
            names.sort(Comparator.comparingLong(
                    name -> name.matches("0|[1-9]\\d{0,8}") ? Long.parseLong(name) : Long.MAX_VALUE));
        }
        return names;
    }

    private JsonNode ordered(JsonNode value) {
        if (value.isObject()) {
            ObjectNode object = JSON.createObjectNode();
            names(value).forEach(name -> object.set(name, ordered(value.get(name))));
            return object;
        }
        ArrayNode array = JSON.createArrayNode();
        value.forEach(element -> array.add(ordered(element)));
        return value.isArray() ? array : value;
    }

    private Set<String> select(String selector) {
        Set<String> found = Set.of("");
        for (Matcher step = STEP.matcher(selector); step.find(); ) {
            Set<String> next = new HashSet<>();
            for (String start : found) {
                for (String path : "..".equals(step.group(1))
                        ? walk(source.at(start), start).keySet()
                        : Set.of(start)) {
                    JsonNode value = source.at(path);
                    value.fieldNames().forEachRemaining(name -> {
                        if (step.group().contains("*") || name.equals(step.group(2)) || name.equals(step.group(3))) {
                            next.add(child(path, name));
                        }
                    });
                    for (int i = 0; value.isArray() && i < value.size(); i++) {
                        if (step.group().contains("*") || (step.group(4) != null && covers(step, i))) {
                            next.add(path + "/" + i);
                        }
                    }
                }
            }
            found = next;
        }
        return found;
    }

    private static boolean covers(Matcher step, int index) {
        int from = Integer.parseInt(step.group(4));
        return step.group(5) == null
                ? index == from
                : index >= from && (step.group(6).isEmpty() || index < Integer.parseInt(step.group(6)));
    }

    private static Map<String, JsonNode> walk(JsonNode value, String path) {
        Map<String, JsonNode> all = new LinkedHashMap<>(Map.of(path, value));
        value.properties().forEach(member -> all.putAll(walk(member.getValue(), child(path, member.getKey()))));
        for (int i = 0; value.isArray() && i < value.size(); i++) {
            all.putAll(walk(value.get(i), path + "/" + i));
        }
        return all;
    }

    private static String child(String path, String name) {
        return path + "/" + name.replace("~", "~0").replace("/", "~1");
    }

    static JsonNode read(String json) {
        try {
            return JSON.readTree(json);
        } catch (JsonProcessingException e) {
            throw new AssertionError(json, e);
        }
    }
}
