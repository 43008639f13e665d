package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import dev.pjs.priority.Priority;
import java.util.Arrays;
import java.util.BitSet;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The patches of a plan, as a {@link Tape} and a table of where each begins. Numbered from 1, as {@code seq} is. */
final class Patches {
    // A row of the table.
    private static final int TAPE_END = 0;
    private static final int SIZE = 1;
    private static final int PRIORITY = 2;
    private static final int ROW = 3;

    private static final byte[] AT_ROOT = Tape.bytes(",\"path\":\"\",\"data\":");
    private static final byte[] ROOT_DONE = Tape.bytes(",\"done\":[\"\"]}");
    private static final BitSet NONE_FOLDED = new BitSet(0);

    private final Document source;
    private final byte[] code;
    private final int[] table;

    /** The patches that are on the tape as runs of {@link Operations}. */
    private final BitSet folded;

    private Patches(Document source, byte[] code, int[] table, BitSet folded) {
        this.source = source;
        this.code = code;
        this.table = table;
        this.folded = folded;
    }

    /** One patch, whose data is the whole document. */
    static Patches allInOne(Document source, Priority priority) {
        Tape tape = Envelope.putHead(new Tape(), 1, priority.value())
                .put(AT_ROOT)
                .copy(0, source.size())
                .put(ROOT_DONE);
        int[] table = {0, 0, 0, tape.length(), tape.output(), priority.value()};
        return new Patches(source, tape.toByteArray(), table, NONE_FOLDED);
    }

    int count() {
        return table.length / ROW - 1;
    }

    int size(int seq) {
        return table[seq * ROW + SIZE];
    }

    boolean isFolded(int seq) {
        return folded.get(seq);
    }

    Priority priority(int seq) {
        return new Priority(table[seq * ROW + PRIORITY]);
    }

    /** How many patches have at least this priority. They are the first ones (P3). */
    int countFrom(Priority least) {
        int count = count();
        while (count > 0 && table[count * ROW + PRIORITY] < least.value()) {
            count--;
        }
        return count;
    }

    void copyTo(int seq, byte[] destination, int offset) {
        Tape.play(code, table[(seq - 1) * ROW + TAPE_END], table[seq * ROW + TAPE_END], source, destination, offset);
    }

    long footprint() {
        return code.length + (long) Integer.BYTES * table.length + folded.size() / Byte.SIZE;
    }

    /** Changes whenever the patches would, or the bytes given (R2). */
    long checksum(byte[] more) {
        CRC32C high = new CRC32C();
        CRC32 low = new CRC32();
        high.update(more);
        high.update(code);
        low.update(more);
        low.update(code);
        return source.checksum() * 0x9E3779B97F4A7C15L + (high.getValue() << 32 | low.getValue());
    }

    /** Writes the fields around each patch's data. */
    static final class Builder implements PatchSink {
        private static final byte[] OPS = Tape.bytes(",\"ops\":[");

        final Paths paths;

        private final Document source;
        private final Ledger ledger;
        private final Tape tape = new Tape();
        private final BitSet folded = new BitSet();
        private int[] table = new int[4 * ROW];
        private int count;
        private int priority;

        Builder(Document source, Ledger ledger) {
            this.source = source;
            this.ledger = ledger;
            this.paths = new Paths(source.depth());
        }

        void priority(int value) {
            priority = value;
        }

        @Override
        public Tape begin(Node target, int at) {
            return Envelope.putTarget(putHead(), paths.to(target), at);
        }

        /** Begins a patch, and returns the tape to put its operations and their closing bracket on. */
        Tape beginOperations() {
            return putHead().put(OPS);
        }

        /** Notes that the patch which has begun must be unfolded when it is pulled. */
        void markFolded() {
            folded.set(count + 1);
        }

        private Tape putHead() {
            return Envelope.putHead(tape, count + 1, priority);
        }

        @Override
        public void end(@Nullable Node openString) {
            Envelope.putEnd(tape, paths, openString, ledger.takeFinished());
            if (++count * ROW == table.length) {
                table = Arrays.copyOf(table, table.length * 2);
            }
            table[count * ROW + TAPE_END] = tape.length();
            table[count * ROW + SIZE] = tape.output();
            table[count * ROW + PRIORITY] = priority;
            tape.cut();
            // Every patch repeats its path, so a huge name above a huge value could fill any heap.
            long most = Math.min((32L << 20) + 2L * source.size(), 1L << 30);
            if (tape.length() > most) {
                throw new LimitExceededException(
                        "the frames need too many bytes of paths and padding; use larger frames or fewer rules",
                        "plan size, 32 MiB and twice the document",
                        most);
            }
        }

        Patches build() {
            return new Patches(source, tape.toByteArray(), Arrays.copyOf(table, (count + 1) * ROW), folded);
        }
    }
}
