package dev.pjs.frame;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Node;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays the data of one patch over what is held: rules M1 to M4. */
final class Merger {
    private record Task(Held target, Node data, int at) {}

    private final String path;
    private final Deque<Task> tasks = new ArrayDeque<>();
    private long addedBytes;

    Merger(String path) {
        this.path = path;
    }

    /** Merges, and returns by about how many bytes the document has grown: never more than it has. */
    long merge(Held target, Node data, int at) {
        if (target.text != null) {
            append(target, target.text, data);
        } else {
            tasks.push(new Task(target, data, at));
        }
        while (!tasks.isEmpty()) {
            Task task = tasks.pop();
            Node.Kind kind = task.data.kind();
            if (kind == Node.Kind.NULL) {
                continue;
            }
            if (!task.data.isContainer() || kind != task.target.source.kind()) {
                throw fault("M1", task.data, "is already there, and is not a container of the same kind");
            } else if (kind == Node.Kind.OBJECT) {
                mergeObject(task.target, task.data);
            } else {
                mergeArray(task.target, task.data, task.at);
            }
        }
        return addedBytes;
    }

    private void append(Held string, ByteArrayOutputStream text, Node data) {
        if (data.kind() != Node.Kind.STRING) {
            throw fault("M4", data, "is an open string, and only a string can continue it");
        }
        requireNotFinal(string, data);
        text.write(data.toByteArray(), 1, data.size() - 2);
        addedBytes += data.size() - 2;
    }

    private void mergeObject(Held target, Node data) {
        List<Map.Entry<String, Node>> fresh = new ArrayList<>();
        Held named = null;
        for (Map.Entry<String, Node> member : Held.distinctMembers(data).entrySet()) {
            Held present = target.members().get(member.getKey());
            if (present == null) {
                fresh.add(member);
            } else {
                if (named != null && !fresh.isEmpty() && present.isShortlyBefore(named)) {
                    throw fault("M3", member.getValue(), "is named out of order, and members never move");
                }
                named = present;
                addMembers(target, fresh, present);
                tasks.push(new Task(present, member.getValue(), 0));
            }
        }
        addMembers(target, fresh, null);
    }

    private void addMembers(Held target, List<Map.Entry<String, Node>> fresh, @Nullable Held before) {
        if (!fresh.isEmpty()) {
            requireNotFinal(target, fresh.get(0).getValue().parent());
        }
        for (Map.Entry<String, Node> member : fresh) {
            target.addMember(member.getKey(), member.getValue(), before);
            addedBytes += member.getValue().end() - member.getValue().entryStart();
        }
        fresh.clear();
    }

    private void mergeArray(Held target, Node data, int at) {
        List<Held> elements = target.elements();
        int held = elements.size();
        if (at > held) {
            throw fault("M2", data, "has " + held + " elements, so going on at " + at + " would leave a gap");
        }
        int index = at;
        for (Node element : data.children()) {
            if (index < held) {
                tasks.push(new Task(elements.get(index), element, 0));
            } else if (index == target.announcedLength) {
                throw fault("F6", data, "grows past its announced length of " + index);
            } else {
                if (index == held) {
                    requireNotFinal(target, data);
                }
                target.addElement(element);
                addedBytes += element.size();
            }
            index++;
        }
    }

    /** Called before a value changes. */
    private void requireNotFinal(Held target, Node data) {
        for (Held held = target; held != null; held = held.parent) {
            if (held.done) {
                throw fault("D2", data, "is final, and nothing may be added to it");
            }
        }
        target.changed();
    }

    private ProtocolException fault(String rule, Node data, String problem) {
        String place = path + data.pointer().toString().substring("/data".length());
        return new ProtocolException(rule, new JsonString(place) + " " + problem);
    }
}
