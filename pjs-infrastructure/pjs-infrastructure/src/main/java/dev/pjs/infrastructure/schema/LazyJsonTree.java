package dev.pjs.infrastructure.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BigIntegerNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Presents a document as the Jackson tree that the validator needs, without building that tree: a value is decoded on
 * access and not retained. Only the member names of the objects that enclose the current value stay in memory.
 */
final class LazyJsonTree {
    /** Arithmetic on a number costs the square of its digits, and an exponent stands for digits. */
    private static final int MAX_DIGITS = 1000;

    /** A map entry, a name and a {@link Node}. */
    private static final int MEMBER_BYTES = 144;

    private final WorkBudget budget = WorkBudget.current();

    private LazyJsonTree() {}

    static JsonNode of(Document document) {
        return new LazyJsonTree().decode(document.root(), 0);
    }

    /** {@code ancestorBytes} is the memory that the member names of the enclosing objects take. */
    private JsonNode decode(Node value, long ancestorBytes) {
        budget.spend(WorkBudget.STEPS_PER_VISIT + (value.isContainer() ? 0 : value.size() / 8));
        return switch (value.kind()) {
            case OBJECT -> new ObjectNode(JsonNodeFactory.instance, new Members(value, ancestorBytes));
            case ARRAY -> new ArrayNode(JsonNodeFactory.instance, new Elements(value, ancestorBytes));
            case STRING -> TextNode.valueOf(value.text());
            case NUMBER -> number(value);
            case BOOLEAN -> BooleanNode.valueOf(value.size() == "true".length());
            case NULL -> NullNode.instance;
        };
    }

    /** Equal numbers give equal nodes, however they are spelled, and none passes through a double. */
    private static JsonNode number(Node value) {
        BigDecimal exact = parse(value);
        if (exact.scale() == 0 && exact.precision() <= 18) {
            return LongNode.valueOf(exact.longValue());
        }
        BigDecimal shortest = exact.stripTrailingZeros();
        if (shortest.scale() > 0) {
            return DecimalNode.valueOf(shortest);
        }
        BigInteger whole = shortest.toBigIntegerExact();
        return whole.bitLength() < Long.SIZE ? LongNode.valueOf(whole.longValue()) : BigIntegerNode.valueOf(whole);
    }

    private static BigDecimal parse(Node value) {
        try {
            BigDecimal exact = value.size() <= MAX_DIGITS ? new BigDecimal(value.toString()) : null;
            if (exact != null && Math.abs((long) exact.scale()) <= MAX_DIGITS) {
                return exact;
            }
        } catch (NumberFormatException exponentBeyondInt) {
            throw tooLong(value);
        }
        throw tooLong(value);
    }

    private static WorkBudget.Abort tooLong(Node number) {
        return new WorkBudget.Abort(new LimitExceededException(
                "the number at '" + number.pointer() + "' has too many digits or too large an exponent",
                "fixed",
                MAX_DIGITS));
    }

    private final class Members extends AbstractMap<String, JsonNode> {
        private final Node object;
        private long ancestorBytes;
        private @Nullable Map<String, Node> byName;

        Members(Node object, long ancestorBytes) {
            this.object = object;
            this.ancestorBytes = ancestorBytes;
        }

        private Map<String, Node> byName() {
            if (byName == null) {
                byName = new LinkedHashMap<>();
                for (Node member = object.firstChild(); member != null; member = member.next()) {
                    int nameBytes = member.start() - member.entryStart();
                    ancestorBytes += MEMBER_BYTES + nameBytes;
                    budget.requireMemory(ancestorBytes);
                    budget.spend(WorkBudget.STEPS_PER_VISIT + nameBytes / 8);
                    byName.put(member.name(), member);
                }
            }
            return byName;
        }

        @Override
        public @Nullable JsonNode get(@Nullable Object name) {
            budget.spend(2);
            Node member = byName().get(name);
            return member == null ? null : decode(member, ancestorBytes);
        }

        @Override
        public Set<String> keySet() {
            budget.spend(byName().size());
            return byName().keySet();
        }

        @Override
        public Set<Entry<String, JsonNode>> entrySet() {
            return new AbstractSet<>() {
                @Override
                public int size() {
                    return byName().size();
                }

                @Override
                public Iterator<Entry<String, JsonNode>> iterator() {
                    return byName().entrySet().stream()
                            .map(member -> Map.entry(member.getKey(), decode(member.getValue(), ancestorBytes)))
                            .iterator();
                }
            };
        }
    }

    /** Quick when read in order, as the validator does. */
    private final class Elements extends AbstractList<JsonNode> {
        private final Node array;
        private final long ancestorBytes;
        private int size = -1;
        private @Nullable Node cursor;

        Elements(Node array, long ancestorBytes) {
            this.array = array;
            this.ancestorBytes = ancestorBytes;
        }

        @Override
        public int size() {
            if (size < 0) {
                size = array.childCount();
            }
            return size;
        }

        @Override
        public JsonNode get(int index) {
            Node element = cursor == null || cursor.index() > index ? array.firstChild() : cursor;
            while (element != null && element.index() < index) {
                budget.spend(2);
                element = element.next();
            }
            cursor = element;
            return decode(Objects.requireNonNull(element, "no such element"), ancestorBytes);
        }
    }
}
