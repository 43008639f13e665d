package dev.pjs.frame.diff;

import dev.pjs.document.Node;
import dev.pjs.frame.diff.EditFrames.Place;
import dev.pjs.frame.diff.MemberEdit.Action;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Edits the members of an object (E2). Removals come first, and the other members are in their new order. */
final class ObjectEdit implements Edit {
    /** An edit this short gains nothing from a frame of its own, however long its name is. */
    private static final int MAX_SHORT_EDIT_BYTES = 16;

    private static final NameKind[] KINDS = NameKind.values();

    final List<MemberEdit> members;

    /** Whether no array encloses the object in either version, so that its members hold whole sections (U4). */
    final boolean holdsSections;

    private final long size;

    private ObjectEdit(List<MemberEdit> members, boolean holdsSections, long size) {
        this.members = members;
        this.holdsSections = holdsSections;
        this.size = size;
    }

    /** The edit that makes this object from an empty one. */
    static ObjectEdit addingAll(Node object, Budget budget) {
        DuplicateNamesFound.check(object);
        budget.hold(object.childCount());
        Builder all = new Builder();
        object.children().forEach(member -> all.add(new MemberEdit(member, Action.ADD, new Replacement(member))));
        return all.build(false);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void writeTo(EditOutput out) {
        out.put('{');
        for (int i = 0; i < members.size(); i++) {
            members.get(i).writeTo(i == 0 ? out : out.put(','));
        }
        out.put('}');
    }

    /** Sends the members in order, as many to a frame as fit. The edit of a large one follows in frames of its own. */
    @Override
    public void split(Place place, EditFrames frames) {
        int[][] anchors = nextAnchors();
        List<MemberEdit> fillings = new ArrayList<>();
        List<MemberEdit> postponed = new ArrayList<>();
        Builder frame = new Builder();
        for (int i = 0; i < members.size(); i++) {
            MemberEdit member = members.get(i);
            long room = frames.frameBytes - anchorBytes(anchors, i + 1);
            Edit edit = member.edit();
            if (edit != null && edit.size() > MAX_SHORT_EDIT_BYTES && member.size() + 1 > room) {
                if (member.action() == Action.ADD && edit instanceof Replacement value) {
                    fillings.add(member);
                    member = member.with(value.empty());
                } else {
                    postponed.add(member);
                    member = member.with(null);
                }
            }
            if (!frame.isEmpty() && frame.size + member.size() > room) {
                addFrame(frame, anchors, i, place, frames);
                markWhole(fillings.isEmpty(), frames);
                frame = new Builder();
            }
            frame.add(member);
        }
        addFrame(frame, anchors, members.size(), place, frames);
        for (MemberEdit member : fillings) {
            frames.send(place.child(member.node()), new Replacement(member.node()).filling(frames.budget));
        }
        markWhole(true, frames);
        for (MemberEdit member : postponed) {
            frames.send(place.child(member.node()), Objects.requireNonNull(member.edit()));
            markWhole(true, frames);
        }
    }

    private void markWhole(boolean nothingIsEmpty, EditFrames frames) {
        if (holdsSections && nothingIsEmpty) {
            frames.markSectionsWhole();
        }
    }

    /** Ends a frame with the anchors that it still needs, from the members at and after {@code next}. */
    private void addFrame(Builder frame, int[][] anchors, int next, Place place, EditFrames frames) {
        int last = -1;
        for (int[] ofKind : anchors) {
            if (ofKind[next] > last) {
                last = ofKind[next];
                frame.add(MemberEdit.anchor(members.get(last).node()));
            }
        }
        if (!frame.isEmpty()) {
            frames.add(place, frame.build(false).toByteArray());
        }
    }

    private long anchorBytes(int[][] anchors, int next) {
        long bytes = 0;
        int last = -1;
        for (int[] ofKind : anchors) {
            if (ofKind[next] > last) {
                last = ofKind[next];
                bytes += members.get(last).anchorSize();
            }
        }
        return bytes;
    }

    /** By kind of name and by position: the first member from there on that stays and has that kind or a later one, or -1. */
    private int[][] nextAnchors() {
        if (members.stream().noneMatch(member -> member.action() == Action.ADD || member.action() == Action.MOVE)) {
            return new int[0][];
        }
        int[][] next = new int[KINDS.length][members.size() + 1];
        Arrays.stream(next).forEach(ofKind -> ofKind[members.size()] = -1);
        for (int i = members.size() - 1; i >= 0; i--) {
            MemberEdit member = members.get(i);
            NameKind kind = member.action() == Action.STAY ? NameKind.of(member.node()) : null;
            for (int k = 0; k < KINDS.length; k++) {
                next[k][i] = kind != null && kind.compareTo(KINDS[k]) >= 0 ? i : next[k][i + 1];
            }
        }
        return next;
    }

    /** Takes members in order, and keeps only those anchors that M3 calls for. */
    static final class Builder {
        private final List<MemberEdit> members = new ArrayList<>();
        private long size = 1;

        /** The next member that stays and has this kind of name, or a later kind, must be named. */
        private @Nullable NameKind wanted;

        /** Whether anchors are wanted up to one of the kind {@code OTHER}. An array index needs only the next member. */
        private boolean wantsEveryKind;

        boolean wantsAnchor() {
            return wanted != null;
        }

        boolean isEmpty() {
            return members.isEmpty();
        }

        void add(MemberEdit member) {
            if (member.action() == Action.ADD || member.action() == Action.MOVE) {
                wanted = NameKind.ARRAY_INDEX;
                wantsEveryKind = wantsEveryKind || NameKind.of(member.node()) != NameKind.ARRAY_INDEX;
            } else if (member.action() == Action.STAY && !takeAsAnchor(member.node()) && member.isAnchor()) {
                return;
            }
            members.add(member);
            size += member.size();
        }

        private boolean takeAsAnchor(Node member) {
            if (wanted == null) {
                return false;
            }
            NameKind kind = NameKind.of(member);
            if (kind.compareTo(wanted) < 0) {
                return false;
            }
            wantsEveryKind &= kind != NameKind.OTHER;
            wanted = !wantsEveryKind ? null : kind == NameKind.ARRAY_INDEX ? NameKind.DIGITS : NameKind.OTHER;
            return true;
        }

        ObjectEdit build(boolean holdsSections) {
            return new ObjectEdit(members, holdsSections, Math.max(2, size));
        }
    }
}
