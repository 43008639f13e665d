package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.priority.JsonPath;
import dev.pjs.priority.Priority;
import dev.pjs.priority.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Turns each {@code x-priority} into a rule for every path that leads to it. */
final class PriorityRules {
    private static final String KEYWORD = "x-priority";
    private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z_]\\w*");

    /** A schema inside another, and the step of a selector that leads there: none if both describe one value. */
    private record Edge(String step, Subschema schema) {}

    private final Settings settings;
    private final Map<JsonPath, Rule> rules = new LinkedHashMap<>();
    private final IdentityHashMap<JsonNode, List<Edge>> edges = new IdentityHashMap<>();

    /** The schemas from which a priority can be reached. */
    private final Set<JsonNode> relevant = identitySet();

    /** The schemas around the current one, with their selectors. */
    private final IdentityHashMap<JsonNode, String> open = new IdentityHashMap<>();

    /** The enclosing schemas that refer to themselves, and are being walked with a descendant selector. */
    private final Set<JsonNode> recurring = identitySet();

    private PriorityRules(Settings settings) {
        this.settings = settings;
    }

    static List<Rule> of(Subschema root, Settings settings) {
        PriorityRules walk = new PriorityRules(settings);
        if (root.json().findValue(KEYWORD) != null) {
            IdentityHashMap<JsonNode, List<JsonNode>> parents = new IdentityHashMap<>();
            walk.explore(root, parents);
            walk.edges.keySet().stream().filter(json -> json.has(KEYWORD)).forEach(json -> walk.mark(json, parents));
            walk.visit(root, "$");
        }
        return List.copyOf(walk.rules.values());
    }

    private void explore(Subschema schema, IdentityHashMap<JsonNode, List<JsonNode>> parents) {
        if (!edges.containsKey(schema.json())) {
            List<Edge> out = edgesOf(schema);
            edges.put(schema.json(), out);
            for (Edge edge : out) {
                parents.computeIfAbsent(edge.schema.json(), child -> new ArrayList<>())
                        .add(schema.json());
                explore(edge.schema, parents);
            }
        }
    }

    private void mark(JsonNode json, IdentityHashMap<JsonNode, List<JsonNode>> parents) {
        if (relevant.add(json)) {
            parents.getOrDefault(json, List.of()).forEach(parent -> mark(parent, parents));
        }
    }

    private void visit(Subschema schema, String selector) {
        WorkBudget.current().spend(4L * WorkBudget.STEPS_PER_VISIT + selector.length());
        JsonNode json = schema.json();
        String outer = open.get(json);
        if (outer == null && relevant.contains(json)) {
            open.put(json, selector);
            emit(schema, selector);
            open.remove(json);
        } else if (outer != null && !outer.equals(selector) && selector.startsWith(outer) && recurring.add(json)) {
            // A recursive schema can recur at any depth, so its rules get a descendant selector.
            String way = selector.substring(outer.length());
            emit(schema, outer + ".." + way.replaceFirst("^\\.+", ""));
            recurring.remove(json);
        }
    }

    /** The last rule wins, so a schema's own priority follows those that it refers to. */
    private void emit(Subschema schema, String selector) {
        List<Edge> out = edges.getOrDefault(schema.json(), List.of());
        out.stream().filter(edge -> edge.step.isEmpty()).forEach(edge -> visit(edge.schema, selector));
        if (schema.json().has(KEYWORD)) {
            JsonPath path = JsonPath.parse(selector);
            rules.remove(path);
            rules.put(path, new Rule(path, priority(schema.get(KEYWORD))));
            if (rules.size() > settings.get(Setting.MAX_RULES)) {
                throw settings.exceeded(Setting.MAX_RULES, "the schema's priorities make too many rules");
            }
        }
        out.stream().filter(edge -> !edge.step.isEmpty()).forEach(edge -> visit(edge.schema, selector + edge.step));
    }

    private static Priority priority(Subschema given) {
        try {
            return Priority.parse(
                    given.json().isTextual()
                            ? given.json().asText()
                            : given.json().toString());
        } catch (IllegalArgumentException unknown) {
            throw InvalidSchemaException.at(given.pointer(), String.valueOf(unknown.getMessage()));
        }
    }

    private static List<Edge> edgesOf(Subschema schema) {
        List<Edge> out = new ArrayList<>();
        schema.target().ifPresent(target -> out.add(new Edge("", target)));
        for (String list : List.of("allOf", "anyOf", "oneOf", "dependentSchemas")) {
            schema.get(list).children().forEach(branch -> out.add(new Edge("", branch)));
        }
        out.add(new Edge("", schema.get("then")));
        out.add(new Edge("", schema.get("else")));

        Subschema members = schema.get("properties");
        members.json().fieldNames().forEachRemaining(name -> out.add(new Edge(step(name), members.get(name))));
        Subschema others = schema.get("additionalProperties");
        if (members.json().isEmpty() && !schema.json().has("patternProperties")) {
            out.add(new Edge(".*", others));
        } else {
            rejectPriorityIn(others);
        }

        // Before 2020-12, a list under "items" was what "prefixItems" is now.
        boolean old = schema.json().path("items").isArray();
        List<Subschema> first = schema.get(old ? "items" : "prefixItems").children();
        for (int i = 0; i < first.size(); i++) {
            out.add(new Edge("[" + i + "]", first.get(i)));
        }
        boolean whole = first.isEmpty() && schema.json().path("type").asText().equals("array");
        out.add(new Edge(whole ? "[*]" : "[" + first.size() + ":]", schema.get(old ? "additionalItems" : "items")));

        schema.get("patternProperties").children().forEach(PriorityRules::rejectPriorityIn);
        List.of("if", "not", "contains", "propertyNames", "unevaluatedItems", "unevaluatedProperties")
                .forEach(keyword -> rejectPriorityIn(schema.get(keyword)));
        out.removeIf(edge -> !edge.schema.json().isObject());
        return out;
    }

    private static void rejectPriorityIn(Subschema schema) {
        if (schema.json().findValues(KEYWORD).stream().anyMatch(JsonNode::isValueNode)) {
            throw InvalidSchemaException.at(
                    schema.pointer(), "no selector picks just these values, so " + KEYWORD + " cannot stand in here");
        }
    }

    private static String step(String name) {
        return PLAIN_NAME.matcher(name).matches() ? "." + name : "[" + TextNode.valueOf(name) + "]";
    }

    private static Set<JsonNode> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>());
    }
}
