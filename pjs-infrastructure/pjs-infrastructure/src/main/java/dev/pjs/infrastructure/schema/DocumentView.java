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
 * A document as the Jackson tree that the validator wants, without building that tree: a value is decoded when it is asked
 * for, and then forgotten. Only the names of the objects around the current value are held.
 */
final class DocumentView {
    /** Arithmetic on a number costs the square of its digits, and an exponent stands for digits. */
    private static final int MOST_DIGITS = 1000;

    /** A map entry, a name and a {@link Node}. */
    private static final int MEMBER_BYTES = 144;

    private final Budget budget = Budget.current();

    private DocumentView() {}

    static JsonNode of(Document document) {
        return new DocumentView().decode(document.root(), 0);
    }

    /** The bytes are those that the objects around the value hold. */
    private JsonNode decode(Node value, long held) {
        budget.spend(Budget.VISIT + (value.isContainer() ? 0 : value.size() / 8));
        return switch (value.kind()) {
            case OBJECT -> new ObjectNode(JsonNodeFactory.instance, new Members(value, held));
            case ARRAY -> new ArrayNode(JsonNodeFactory.instance, new Elements(value, held));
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
            BigDecimal exact = value.size() <= MOST_DIGITS ? new BigDecimal(value.toString()) : null;
            if (exact != null && Math.abs((long) exact.scale()) <= MOST_DIGITS) {
                return exact;
            }
        } catch (NumberFormatException exponentBeyondInt) {
            throw tooLong(value);
        }
        throw tooLong(value);
    }

    private static Budget.Stop tooLong(Node number) {
        return new Budget.Stop(new LimitExceededException(
                "the number at '" + number.pointer() + "' has too many digits or too large an exponent",
                "fixed",
                MOST_DIGITS));
    }

    private final class Members extends AbstractMap<String, JsonNode> {
        private final Node object;
        private long held;
        private @Nullable Map<String, Node> byName;

        Members(Node object, long held) {
            this.object = object;
            this.held = held;
        }

        private Map<String, Node> byName() {
            if (byName == null) {
                byName = new LinkedHashMap<>();
                for (Node member = object.firstChild(); member != null; member = member.next()) {
                    int nameBytes = member.start() - member.entryStart();
                    held += MEMBER_BYTES + nameBytes;
                    budget.requireRoom(held);
                    budget.spend(Budget.VISIT + nameBytes / 8);
                    byName.put(member.name(), member);
                }
            }
            return byName;
        }

        @Override
        public @Nullable JsonNode get(@Nullable Object name) {
            budget.spend(2);
            Node member = byName().get(name);
            return member == null ? null : decode(member, held);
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
                            .map(member -> Map.entry(member.getKey(), decode(member.getValue(), held)))
                            .iterator();
                }
            };
        }
    }

    /** Quick when read in order, as the validator does. */
    private final class Elements extends AbstractList<JsonNode> {
        private final Node array;
        private final long held;
        private int size = -1;
        private @Nullable Node cursor;

        Elements(Node array, long held) {
            this.array = array;
            this.held = held;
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
            return decode(Objects.requireNonNull(element, "no such element"), held);
        }
    }
}
