package dev.pjs.application.record;

import dev.pjs.application.record.RecordType.Decimal;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Logical;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.Node;
import dev.pjs.internal.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the narrowest type that holds every row it is shown, so that {@link RowReader} refuses none of them for its
 * type. What no other type holds exactly becomes {@link Scalar#JSON}. Its memory does not grow with the number of rows.
 */
public final class SchemaInference {
    /** Readers of Arrow and Parquet refuse schemas that are much deeper. */
    private static final int MAX_DEPTH = 24;

    /** A nested object with more names than this is a map whose keys are data. */
    private static final int MAX_NESTED_FIELDS = 500;

    private static final int MAX_FIELDS = 10_000;
    private static final int MAX_WARNINGS = 10;
    private static final String DECLARE = "; --schema or schema() can declare its columns";

    private final ValueStats root = new ValueStats(0);

    /** Null unless logical types are detected. */
    private final @Nullable LogicalParser parser;

    private final boolean sampled;
    private int fields;

    /** An inference in which every string is a string. */
    public SchemaInference() {
        this(false, false);
    }

    /**
     * An inference that may detect {@linkplain Logical logical types}, and decimals of their own precision.
     *
     * @param sampled whether the schema must also hold rows that are not shown
     */
    @Internal
    public SchemaInference(boolean logicalTypes, boolean sampled) {
        this.parser = logicalTypes ? new LogicalParser() : null;
        this.sampled = sampled;
    }

    /** Widens the schema to hold this row too. */
    public void add(Row row) {
        root.add(row.json(), row.bytes());
    }

    /** Widens the schema to hold the rows of another inference, which follow those of this one. */
    @Internal
    public void merge(SchemaInference later) {
        root.merge(later.root);
    }

    /** The type of the rows so far. A field that was always null is a string. */
    public RecordType schema() {
        return root.type();
    }

    /** The schema of a Java type, with the digits of its decimals and the units of its times taken from the rows. */
    @Internal
    public RecordType refine(RecordType declared) {
        return root.refine(declared);
    }

    /** Says where {@link #schema} has fewer columns, or keeps less, than a user would expect. */
    @Internal
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        root.warn("", warnings);
        if (warnings.size() <= MAX_WARNINGS) {
            return warnings;
        }
        String rest =
                (warnings.size() - MAX_WARNINGS) + " more fields have such warnings; --describe shows every column";
        return Stream.concat(warnings.stream().limit(MAX_WARNINGS), Stream.of(rest))
                .toList();
    }

    /** The kinds of values seen so far at one path within the records. */
    private final class ValueStats {
        private final int depth;
        private Node.Kind kind = Node.Kind.NULL;
        private boolean mixed;

        /** Why columns were given up for JSON text. Null if there were none to give up. */
        private @Nullable String cause;

        private final NumberRange numbers = new NumberRange();
        private final StringForms strings = new StringForms();
        private MemberNames names = new MemberNames();
        private final List<ValueStats> members = new ArrayList<>();
        private @Nullable ValueStats element;

        ValueStats(int depth) {
            this.depth = depth;
        }

        void add(Node value, byte[] json) {
            Node.Kind found = value.kind();
            if (mixed || found == Node.Kind.NULL || (found != kind && !become(found))) {
                return;
            }
            if (found == Node.Kind.NUMBER) {
                numbers.add(json, value.start(), value.end());
            } else if (found == Node.Kind.OBJECT) {
                addMembers(value, json);
            } else if (found == Node.Kind.ARRAY) {
                ValueStats elements = element();
                for (Node child = value.firstChild(); child != null; child = child.next()) {
                    elements.add(child, json);
                }
            } else if (found == Node.Kind.STRING && parser != null) {
                strings.add(value, json, parser);
            }
        }

        /** Takes the kind of the first value that is not null. Returns false if it has to fall back to JSON. */
        private boolean become(Node.Kind found) {
            if (kind != Node.Kind.NULL) {
                Node.Kind other = kind == Node.Kind.OBJECT ? found : kind;
                fallBackToJson(
                        kind == Node.Kind.OBJECT || found == Node.Kind.OBJECT
                                ? "there are both objects and " + other.name().toLowerCase(Locale.ROOT) + "s" + DECLARE
                                        + " once all are objects or null"
                                : null);
            } else if (depth == MAX_DEPTH && (found == Node.Kind.OBJECT || found == Node.Kind.ARRAY)) {
                fallBackToJson("it lies below " + MAX_DEPTH + " levels" + DECLARE);
            } else {
                kind = found;
            }
            return !mixed;
        }

        private void addMembers(Node object, byte[] json) {
            int field = -1;
            for (Node member = object.firstChild(); member != null; member = member.next()) {
                field = names.find(member, json, field);
                field = field >= 0 ? field : addField(member.name());
                if (field < 0) {
                    return;
                }
                members.get(field).add(member, json);
            }
        }

        /** Returns the new field's number, or -1 if it has to fall back to JSON. */
        private int addField(String name) {
            if (fields == MAX_FIELDS) {
                fallBackToJson("the records have more than " + MAX_FIELDS + " different names" + DECLARE);
            } else if (depth > 0 && members.size() == MAX_NESTED_FIELDS) {
                fallBackToJson("it has more than " + MAX_NESTED_FIELDS + " different names" + DECLARE);
            } else if (!MemberNames.fitsUtf8(name)) {
                fallBackToJson("a name has half of a surrogate pair, which --replace-surrogates replaces");
            } else {
                fields++;
                members.add(new ValueStats(depth + 1));
                return names.add(name);
            }
            return -1;
        }

        void merge(ValueStats other) {
            if (mixed || (other.kind != Node.Kind.NULL && other.kind != kind && !become(other.kind))) {
                return;
            } else if (other.mixed) {
                fallBackToJson(other.cause);
                return;
            }
            numbers.merge(other.numbers);
            strings.merge(other.strings);
            if (other.element != null) {
                element().merge(other.element);
            }
            for (int i = 0; i < other.members.size(); i++) {
                int field = names.find(other.names.name(i));
                field = field >= 0 ? field : addField(other.names.name(i));
                if (field < 0) {
                    return;
                }
                members.get(field).merge(other.members.get(i));
            }
        }

        private ValueStats element() {
            if (element == null) {
                element = new ValueStats(depth + 1);
            }
            return element;
        }

        private void fallBackToJson(@Nullable String why) {
            mixed = true;
            cause = why;
            fields -= members.size();
            members.forEach(member -> member.fallBackToJson(null));
            members.clear();
            names = new MemberNames();
            if (element != null) {
                element.fallBackToJson(null);
            }
        }

        RecordType type() {
            if (mixed) {
                return Scalar.JSON;
            }
            return switch (kind) {
                case NULL, STRING -> strings.type();
                case BOOLEAN -> Scalar.BOOLEAN;
                case NUMBER ->
                    parser != null && numbers.haveFixedScale() && numbers.decimal(sampled) instanceof Decimal decimal
                            ? decimal
                            : numbers.type();
                case ARRAY -> new ListOf(element().type());
                case OBJECT -> members.isEmpty() ? Scalar.JSON : struct();
            };
        }

        private Struct struct() {
            List<Field> all = new ArrayList<>();
            for (ValueStats member : members) {
                all.add(new Field(names.name(all.size()), member.type()));
            }
            return new Struct(all);
        }

        RecordType refine(RecordType declared) {
            if (declared instanceof Struct struct) {
                return new Struct(struct.fields().stream().map(this::refine).toList());
            } else if (declared instanceof ListOf list) {
                return new ListOf(element().refine(list.element()));
            } else if (declared instanceof Decimal && kind == Node.Kind.NUMBER && !mixed) {
                return numbers.decimal(sampled);
            }
            return declared instanceof Logical logical && strings.needNanos() ? logical.inNanos() : declared;
        }

        private Field refine(Field declared) {
            int field = names.find(declared.name());
            return field < 0
                    ? declared
                    : new Field(declared.name(), members.get(field).refine(declared.type()));
        }

        void warn(String path, List<String> warnings) {
            String place = path.isEmpty() ? "each record" : "field " + path;
            if (cause != null) {
                warnings.add(place + " is kept as JSON text, not as columns, because " + cause);
            } else if (!mixed && strings.loseOffsets()) {
                warnings.add(place + " is a timestamp, which keeps each instant but not its offset from UTC");
            }
            for (int i = 0; i < members.size(); i++) {
                members.get(i).warn(path + JsonPointer.ROOT.child(names.name(i)), warnings);
            }
            if (element != null) {
                element.warn(path + "/*", warnings);
            }
        }
    }
}
