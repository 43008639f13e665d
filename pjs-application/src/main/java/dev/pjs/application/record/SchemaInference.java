package dev.pjs.application.record;

import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.ListOf;
import dev.pjs.application.record.RecordType.Scalar;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.document.Node;
import java.util.ArrayList;
import java.util.List;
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

    private final ValueStats root = new ValueStats(0);
    private int fields;

    /** Widens the schema to hold this row too. */
    public void add(Row row) {
        root.add(row.json(), row.bytes());
    }

    /** The type of the rows so far. A field that was always null is a string. */
    public RecordType schema() {
        return root.type();
    }

    /** The kinds of values seen so far at one path within the records. */
    private final class ValueStats {
        private final int depth;
        private Node.Kind kind = Node.Kind.NULL;
        private boolean mixed;
        private final NumberRange numbers = new NumberRange();
        private MemberNames names = new MemberNames();
        private final List<ValueStats> members = new ArrayList<>();
        private @Nullable ValueStats element;

        ValueStats(int depth) {
            this.depth = depth;
        }

        void add(Node value, byte[] json) {
            Node.Kind found = value.kind();
            if (mixed || found == Node.Kind.NULL) {
                return;
            }
            if (found != kind) {
                if (kind != Node.Kind.NULL || (depth == MAX_DEPTH && value.isContainer())) {
                    fallBackToJson();
                    return;
                }
                kind = found;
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
            }
        }

        private void addMembers(Node object, byte[] json) {
            int field = -1;
            for (Node member = object.firstChild(); member != null; member = member.next()) {
                field = names.find(member, json, field);
                if (field < 0) {
                    if (fields == MAX_FIELDS
                            || (depth > 0 && members.size() == MAX_NESTED_FIELDS)
                            || !MemberNames.fitsUtf8(member.name())) {
                        fallBackToJson();
                        return;
                    }
                    fields++;
                    field = names.add(member.name());
                    members.add(new ValueStats(depth + 1));
                }
                members.get(field).add(member, json);
            }
        }

        private ValueStats element() {
            if (element == null) {
                element = new ValueStats(depth + 1);
            }
            return element;
        }

        private void fallBackToJson() {
            mixed = true;
            fields -= members.size();
            members.forEach(ValueStats::fallBackToJson);
            members.clear();
            names = new MemberNames();
            if (element != null) {
                element.fallBackToJson();
            }
        }

        RecordType type() {
            if (mixed) {
                return Scalar.JSON;
            }
            return switch (kind) {
                case NULL, STRING -> Scalar.STRING;
                case BOOLEAN -> Scalar.BOOLEAN;
                case NUMBER -> numbers.type();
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
    }
}
