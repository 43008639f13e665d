package dev.pjs.document;

import dev.pjs.internal.Swar;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Minified JSON, with just enough beside it to skip any value, or to land in the middle of a long container, in
 * constant time.
 *
 * <p>Only containers and strings of {@link #LARGE} bytes or more have an entry. Smaller ones are as quick to read
 * again as to look up, and leaving them out keeps the index at a fraction of the document. Deep nesting would still make
 * it six times the document, so there a container that adds only a few bytes to the value inside it has no entry either.
 */
final class Index {
    static final int LARGE = 64;

    /** How many zeros follow a text while it is indexed. They end every run, and leave room for wide copies. */
    static final int PADDING = 64;

    /** A long container notes one of its children about this often. */
    static final int MARK_SPACING = 512;

    /** Fewer bytes than these are not worth an entry or a mark of their own. */
    private static final int MIN_SAVED_BYTES = 48;

    private static final int MIN_KEPT_MEMBERS = 128;
    /** Set in a word, these bits turn square brackets into braces. */
    private static final long TO_BRACES = 0x2020202020202020L;

    private static final int BLOCK_BITS = 7;
    private static final int[] NONE = {};

    // An entry is (start, end, children) and a mark is (child's start, container's start, child's index).
    private static final int WIDTH = 3;

    /** The document, followed by at least a word of padding. */
    final byte[] bytes;

    final int length;

    private final int[] entries;
    private final int[] marks;

    /** For each block of the document, the first entry that starts in or after it. */
    private final int[] directory;

    /** The tables of large objects that have been searched, by their starts. The collector may drop them. */
    private volatile @Nullable Map<Integer, SoftReference<MemberTable>> memberTables;

    private Index(byte[] bytes, int length, int[] entries, int[] marks) {
        this.bytes = bytes;
        this.length = length;
        this.entries = entries;
        this.marks = marks;
        this.directory = new int[(length >> BLOCK_BITS) + 1];
        int block = 0;
        for (int entry = 0; entry < entries.length; entry += WIDTH) {
            for (int last = entries[entry] >> BLOCK_BITS; block <= last; block++) {
                directory[block] = entry;
            }
        }
        Arrays.fill(directory, block, directory.length, entries.length);
    }

    long footprint() {
        return bytes.length + (long) Integer.BYTES * (entries.length + marks.length + directory.length);
    }

    /** The table of one of this text's objects, which is kept if it would be costly to make again. */
    MemberTable memberTable(Node object) {
        if (object.childCount() < MIN_KEPT_MEMBERS) {
            return new MemberTable(object);
        }
        Map<Integer, SoftReference<MemberTable>> tables = memberTables;
        if (tables == null) {
            tables = new ConcurrentHashMap<>();
            memberTables = tables; // A race only loses a table.
        }
        SoftReference<MemberTable> kept = tables.get(object.start());
        MemberTable table = kept == null ? null : kept.get();
        if (table == null) {
            table = new MemberTable(object);
            tables.put(object.start(), new SoftReference<>(table));
        }
        return table;
    }

    /** The name of the member whose entry and value start at these offsets. */
    String name(int entryStart, int start) {
        return JsonStrings.decode(bytes, entryStart + 1, start - 2);
    }

    /** Whether the member whose entry and value start at these offsets has that name. Quicker than comparing {@link #name}. */
    boolean hasName(int entryStart, int start, String name) {
        int nameLength = start - entryStart - 3;
        if (nameLength < name.length()) {
            return false;
        }
        for (int i = 0; i < nameLength; i++) {
            byte b = bytes[entryStart + 1 + i];
            if (b == '\\' || b < 0) {
                return name(entryStart, start).equals(name);
            } else if (i == name.length() || b != name.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** The offset just past the value that starts here. */
    int end(int start) {
        byte first = bytes[start];
        if (first == '"') {
            int end = stringEnd(start, start + LARGE);
            return end >= 0 ? end : entries[entryFrom(start) + 1];
        }
        if (first == '{' || first == '[') {
            int entry = entryFrom(start);
            return startOf(entry) == start ? entries[entry + 1] : smallContainerEnd(start, entry);
        }
        if (first > '9') {
            return start + (first == 'f' ? 5 : 4);
        }
        return numberEnd(start);
    }

    /** The offset just past the member name that starts here. */
    int nameEnd(int start) {
        return stringEnd(start, length);
    }

    /** How many children the container that starts here has, or -1 if it has no entry, and so at most 31. */
    int children(int start) {
        int entry = entryFrom(start);
        return startOf(entry) == start ? entries[entry + 2] : -1;
    }

    /** The container's last mark that lies after {@code from} and not after {@code to}, or -1. */
    int lastMark(int container, int from, int to) {
        int low = 0;
        int high = marks.length / WIDTH;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (marks[middle * WIDTH] <= to) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        for (int mark = (low - 1) * WIDTH; mark >= 0 && marks[mark] > from; mark -= WIDTH) {
            if (marks[mark + 1] == container) {
                return mark;
            }
        }
        return -1;
    }

    int markedOffset(int mark) {
        return marks[mark];
    }

    int markedIndex(int mark) {
        return marks[mark + 2];
    }

    /** The first entry that starts at or after an offset. It may be one past the last. */
    private int entryFrom(int offset) {
        int entry = directory[offset >> BLOCK_BITS];
        while (startOf(entry) < offset) {
            entry += WIDTH;
        }
        return entry;
    }

    private int startOf(int entry) {
        return entry < entries.length ? entries[entry] : length;
    }

    /** The offset just past the string that starts here, or -1 if its closing quote is not found before the limit. */
    private int stringEnd(int start, int limit) {
        int i = start + 1;
        while (i < limit) {
            long stops = Swar.quotesAndBackslashes(Swar.word(bytes, i));
            i += Swar.first(stops);
            if (stops != 0) {
                if (bytes[i] == '"') {
                    return i + 1;
                }
                i += 2;
            }
        }
        return -1;
    }

    private int numberEnd(int start) {
        for (int i = start; i < length; i += Long.BYTES) {
            long word = Swar.word(bytes, i);
            long stops = Swar.matches(word, ',') | Swar.matches(word | TO_BRACES, '}');
            if (stops != 0) {
                return Math.min(i + Swar.first(stops), length);
            }
        }
        return length;
    }

    /** Counts brackets a word at a time, leaving out those after an odd number of quotes. An escape would upset that count. */
    private int smallContainerEnd(int start, int nextEntry) {
        int open = 0;
        int quotesBefore = 0;
        for (int i = start; i < start + LARGE; i += Long.BYTES) {
            long word = Swar.word(bytes, i);
            if (Swar.matches(word, '\\') != 0) {
                break;
            }
            long quotes = Swar.matches(word, '"');
            long openers = Swar.matches(word | TO_BRACES, '{');
            for (long rest = openers | Swar.matches(word | TO_BRACES, '}'); rest != 0; rest &= rest - 1) {
                long bracket = Long.lowestOneBit(rest);
                if (((quotesBefore + Long.bitCount(quotes & (bracket - 1))) & 1) == 0) {
                    open += (openers & bracket) != 0 ? 1 : -1;
                    if (open == 0) {
                        return i + Swar.first(bracket) + 1;
                    }
                }
            }
            quotesBefore += Long.bitCount(quotes);
        }
        return containerEnd(start, nextEntry);
    }

    /** Reads through a container that has no entry. The next entry is the only one that can lie directly inside. */
    private int containerEnd(int start, int nextEntry) {
        int large = startOf(nextEntry);
        int i = start + 1;
        for (int open = 1; open > 0; ) {
            byte c = bytes[i];
            if (i == large) {
                i = entries[nextEntry + 1];
            } else if (c == '"') {
                i = nameEnd(i);
            } else {
                int folded = c | 0x20; // square brackets become braces
                open += folded == '{' ? 1 : folded == '}' ? -1 : 0;
                i++;
            }
        }
        return i;
    }

    /** Collects entries in the order of their starts, and marks in the order of their offsets. */
    static final class Builder {
        /** Leaving an entry out moves those inside it. Above so many, it adds too little to be worth that. */
        private static final int MAX_MOVED = 1024 * WIDTH;

        private int[] entries;
        private int entriesEnd;
        private int[] marks;
        private int marksEnd;

        /** Starts with room for what most documents of this size need. */
        Builder(int bytes) {
            entries = bytes < MARK_SPACING ? NONE : new int[bytes / 192 * WIDTH];
            marks = bytes < MARK_SPACING ? NONE : new int[bytes / MARK_SPACING * WIDTH];
        }

        /** Keeps a place for a container that has just opened. */
        int reserve() {
            entriesEnd += WIDTH;
            return entriesEnd - WIDTH;
        }

        void container(int slot, int start, int end, int children) {
            if (end - start < LARGE) {
                // Whatever it holds is smaller still, so its place is the last one.
                entriesEnd = slot;
            } else if (isCrowded(end) && isThinWrapper(slot, end - start)) {
                entriesEnd -= WIDTH;
                System.arraycopy(entries, slot + WIDTH, entries, slot, entriesEnd - slot);
            } else {
                entry(slot, start, end, children);
            }
        }

        /** Whether the entries take more than a quarter of the text up to an offset. */
        private boolean isCrowded(int offset) {
            return entriesEnd > offset / (4 * Integer.BYTES);
        }

        private boolean isThinWrapper(int slot, int size) {
            int inner = slot + WIDTH;
            return inner < entriesEnd
                    && entriesEnd - inner <= MAX_MOVED
                    && size - (entries[inner + 1] - entries[inner]) < MIN_SAVED_BYTES;
        }

        void string(int start, int end) {
            entry(reserve(), start, end, 0);
        }

        void mark(int childStart, int container, int childIndex) {
            if (marksEnd > 0 && childStart - marks[marksEnd - WIDTH] < MIN_SAVED_BYTES) {
                // So close a mark can only be that of a container which has ended since, and it saves next to nothing.
                marksEnd -= WIDTH;
            } else if (marksEnd == marks.length) {
                marks = grown(marks, marksEnd);
            }
            marks[marksEnd] = childStart;
            marks[marksEnd + 1] = container;
            marks[marksEnd + 2] = childIndex;
            marksEnd += WIDTH;
        }

        private void entry(int slot, int start, int end, int children) {
            if (slot >= entries.length) {
                entries = grown(entries, slot);
            }
            entries[slot] = start;
            entries[slot + 1] = end;
            entries[slot + 2] = children;
        }

        private static int[] grown(int[] table, int wanted) {
            return Arrays.copyOf(table, 2 * wanted + 8 * WIDTH);
        }

        Index build(byte[] bytes, int length) {
            boolean wasteful = bytes.length - PADDING - length > length / 8 + LARGE;
            return new Index(
                    wasteful ? Arrays.copyOf(bytes, length + Long.BYTES) : bytes,
                    length,
                    entriesEnd == 0 ? NONE : Arrays.copyOf(entries, entriesEnd),
                    marksEnd == 0 ? NONE : Arrays.copyOf(marks, marksEnd));
        }
    }
}
