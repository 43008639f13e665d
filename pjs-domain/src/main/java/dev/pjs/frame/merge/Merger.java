package dev.pjs.frame.merge;

import dev.pjs.document.JsonData.JsonString;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.ProtocolViolation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lays the data of one patch over what is held: rules M1 to M4. */
public final class Merger {
    private record Task(ReceivedValue target, Node data, int at, boolean isFinal) {
        Task inner(ReceivedValue child, Node childData) {
            return new Task(child, childData, 0, isFinal || child.done);
        }
    }

    private final String path;
    private final Deque<Task> tasks = new ArrayDeque<>();
    private final List<Node> fresh = new ArrayList<>();
    private long addedBytes;

    public Merger(String path) {
        this.path = path;
    }

    /** Merges, and returns by about how many bytes the document has grown: never more than it has. */
    public long merge(ReceivedValue target, Node data, int at) {
        Task whole = new Task(target, data, at, target.isWithinDone());
        if (target.pieces != null) {
            append(whole, target.pieces);
        } else {
            tasks.push(whole);
        }
        while (!tasks.isEmpty()) {
            Task task = tasks.pop();
            Node.Kind kind = task.data.kind();
            if (kind == Node.Kind.NULL) {
                continue;
            }
            if (!task.data.isContainer() || kind != task.target.source.kind()) {
                throw violation("M1", task.data, "is already there, and is not a container of the same kind");
            } else if (kind == Node.Kind.OBJECT && task.data.hasChildren()) {
                mergeObject(task);
            } else if (kind == Node.Kind.ARRAY) {
                mergeArray(task);
            }
        }
        return addedBytes;
    }

    private void append(Task task, List<Node> pieces) {
        if (task.data.kind() != Node.Kind.STRING) {
            throw violation("M4", task.data, "is an open string, and only a string can continue it");
        }
        beforeChange(task);
        if (task.data.size() > 2) {
            pieces.add(task.data);
            addedBytes += task.data.size() - 2;
        }
    }

    private void mergeObject(Task task) {
        ReceivedValue named = null;
        for (Node member : ReceivedValue.distinctMembers(task.data)) {
            ReceivedValue present = task.target.member(member.name());
            if (present == null) {
                fresh.add(member);
            } else {
                if (named != null && !fresh.isEmpty() && present.isShortlyBefore(named)) {
                    throw violation("M3", member, "is named out of order, and members never move");
                }
                named = present;
                addFresh(task, present);
                tasks.push(task.inner(present, member));
            }
        }
        addFresh(task, null);
    }

    private void addFresh(Task task, @Nullable ReceivedValue before) {
        if (!fresh.isEmpty()) {
            beforeChange(task);
        }
        for (Node member : fresh) {
            task.target.addMember(member, before);
            addedBytes += member.end() - member.entryStart();
        }
        fresh.clear();
    }

    private void mergeArray(Task task) {
        ReceivedValue target = task.target;
        int received = target.length();
        if (task.at > received) {
            throw violation(
                    "M2", task.data, "has " + received + " elements, so going on at " + task.at + " would leave a gap");
        }
        Node element = task.data.firstChild();
        for (; element != null && task.at + element.index() < received; element = element.next()) {
            if (element.kind() != Node.Kind.NULL) {
                tasks.push(task.inner(target.element(task.at + element.index()), element));
            }
        }
        if (element == null) {
            return;
        } else if (target.announcedLength >= 0 && task.at + task.data.childCount() > target.announcedLength) {
            throw violation("F6", task.data, "grows past its announced length of " + target.announcedLength);
        }
        beforeChange(task);
        target.addElements(element);
        addedBytes += task.data.end() - 1 - element.start();
    }

    private void beforeChange(Task task) {
        if (task.isFinal) {
            throw violation("D2", task.data, "is final, and nothing may be added to it");
        }
        task.target.changed();
    }

    private ProtocolViolation violation(String rule, Node data, String problem) {
        String place = path + data.pointer().toString().substring("/data".length());
        return new ProtocolViolation(rule, new JsonString(place) + " " + problem);
    }
}
