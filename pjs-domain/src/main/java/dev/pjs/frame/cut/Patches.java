package dev.pjs.frame.cut;

import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Node;
import dev.pjs.frame.wire.CopyInstructions;
import dev.pjs.frame.wire.FrameSyntax;
import dev.pjs.frame.wire.PathEncoder;
import dev.pjs.priority.Priority;
import java.util.Arrays;
import java.util.BitSet;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The patches of a plan, as {@link CopyInstructions} and a table of where each begins. Numbered from 1, as {@code
 * seq} is.
 */
public final class Patches {
    // A row of the table.
    private static final int TAPE_END = 0;
    private static final int SIZE = 1;
    private static final int PRIORITY = 2;
    private static final int ROW = 3;

    private static final byte[] AT_ROOT = CopyInstructions.bytes(",\"path\":\"\",\"data\":");
    private static final byte[] ROOT_DONE = CopyInstructions.bytes(",\"done\":[\"\"]}");
    private static final BitSet NONE_FOLDED = new BitSet(0);

    private final Document source;
    private final byte[] code;
    private final int[] table;

    /** The patches that are on the instruction list as runs of {@link JsonPatchOperations}. */
    private final BitSet folded;

    private Patches(Document source, byte[] code, int[] table, BitSet folded) {
        this.source = source;
        this.code = code;
        this.table = table;
        this.folded = folded;
    }

    /** One patch, whose data is the whole document. */
    public static Patches allInOne(Document source, Priority priority) {
        CopyInstructions instructions = FrameSyntax.putHead(new CopyInstructions(), 1, priority.value())
                .put(AT_ROOT)
                .copy(0, source.size())
                .put(ROOT_DONE);
        int[] table = {0, 0, 0, instructions.length(), instructions.output(), priority.value()};
        return new Patches(source, instructions.toByteArray(), table, NONE_FOLDED);
    }

    public int count() {
        return table.length / ROW - 1;
    }

    public int size(int seq) {
        return table[seq * ROW + SIZE];
    }

    public boolean isFolded(int seq) {
        return folded.get(seq);
    }

    public Priority priority(int seq) {
        return new Priority(table[seq * ROW + PRIORITY]);
    }

    /** How many patches have at least this priority. They are the first ones (P3). */
    public int countFrom(Priority least) {
        int count = count();
        while (count > 0 && table[count * ROW + PRIORITY] < least.value()) {
            count--;
        }
        return count;
    }

    public void copyTo(int seq, byte[] destination, int offset) {
        CopyInstructions.execute(
                code, table[(seq - 1) * ROW + TAPE_END], table[seq * ROW + TAPE_END], source, destination, offset);
    }

    public long footprint() {
        return code.length + (long) Integer.BYTES * table.length + folded.size() / Byte.SIZE;
    }

    /** Changes whenever the patches would, or the bytes given (R2). */
    public long checksum(byte[] more) {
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
        private static final byte[] OPS = CopyInstructions.bytes(",\"ops\":[");

        final PathEncoder paths;

        private final Document source;
        private final SentRanges sentRanges;
        private final CopyInstructions instructions = new CopyInstructions();
        private final BitSet folded = new BitSet();
        private int[] table = new int[4 * ROW];
        private int count;
        private int priority;

        Builder(Document source, SentRanges sentRanges) {
            this.source = source;
            this.sentRanges = sentRanges;
            this.paths = new PathEncoder(source.depth());
        }

        void priority(int value) {
            priority = value;
        }

        @Override
        public CopyInstructions begin(Node target, int at) {
            return FrameSyntax.putTarget(putHead(), paths.to(target), at);
        }

        /** Begins a patch, and returns the instruction list to put its operations and their closing bracket on. */
        CopyInstructions beginOperations() {
            return putHead().put(OPS);
        }

        /** Notes that the patch which has begun must be unfolded when it is pulled. */
        void markFolded() {
            folded.set(count + 1);
        }

        private CopyInstructions putHead() {
            return FrameSyntax.putHead(instructions, count + 1, priority);
        }

        @Override
        public void end(@Nullable Node openString) {
            FrameSyntax.putEnd(instructions, paths, openString, sentRanges.takeFinished());
            if (++count * ROW == table.length) {
                table = Arrays.copyOf(table, table.length * 2);
            }
            table[count * ROW + TAPE_END] = instructions.length();
            table[count * ROW + SIZE] = instructions.output();
            table[count * ROW + PRIORITY] = priority;
            instructions.cut();
            // Every patch repeats its path, so a huge name above a huge value could fill any heap.
            long most = Math.min((32L << 20) + 2L * source.size(), 1L << 30);
            if (instructions.length() > most) {
                throw new LimitExceededException(
                        "the frames need too many bytes of paths and padding; use larger frames or fewer rules",
                        "plan size, 32 MiB and twice the document",
                        most);
            }
        }

        Patches build() {
            return new Patches(source, instructions.toByteArray(), Arrays.copyOf(table, (count + 1) * ROW), folded);
        }
    }
}
