package dev.pjs.transport.netty;

import dev.pjs.application.document.DocumentCache;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The recorded answers of served documents, in memory that the document cache lends. The one that was used longest ago goes
 * first, but never one that is in use, since dropping that would free nothing. Thread-safe.
 */
final class Recordings implements AutoCloseable {
    /** For the objects around the bytes. */
    private static final int OVERHEAD = 2048;

    /** A key holds parsed rules, which take at most this many bytes for each character of their text. */
    private static final long KEY_BYTES_A_CHARACTER = 32;

    private record Key(Object script, Coding coding) {}

    private static final class Entry {
        final Recording recording = new Recording();
        final long overhead;
        long charge;

        /** Its readers, and its recorder. */
        int users = 1;

        Entry(Key key) {
            overhead = OVERHEAD + KEY_BYTES_A_CHARACTER * key.toString().length();
        }
    }

    private final Compressors compressors;
    private final DocumentCache.Loan loan;
    private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
    private long charged;
    private long chargedInUse;
    private boolean closed;

    Recordings(Compressors compressors, DocumentCache.Loan loan) {
        this.compressors = compressors;
        this.loan = loan;
        loan.onShrink(() -> makeRoom(0));
    }

    /** A reader of the script's recording, which is begun if need be. Null if there is no room for it. */
    synchronized @Nullable Playback play(Script script, Coding coding) {
        Key key = new Key(script.key, coding);
        Entry entry = entries.containsKey(key) ? entries.get(key) : record(key, script);
        if (entry == null) {
            return null;
        }
        chargedInUse += entry.users++ == 0 ? entry.charge : 0;
        return new Playback(entry.recording, () -> leave(entry));
    }

    @Override
    public synchronized void close() {
        closed = true;
        makeRoom(0);
    }

    private @Nullable Entry record(Key key, Script script) {
        Entry entry = new Entry(key);
        // How well it compresses is not known yet.
        long most = entry.overhead + script.size;
        Compressor compressor = chargedInUse + most <= limit() ? compressors.open(key.coding) : null;
        if (compressor == null) {
            return null;
        }
        makeRoom(most);
        charge(entry, most);
        entries.put(key, entry);
        compressors.execute(new Recorder(script, compressor, entry.recording, compressors, () -> settle(key, entry)));
        return entry;
    }

    /** The recorder has ended. A recording that failed is not offered again. */
    private synchronized void settle(Key key, Entry entry) {
        entry.recording.size().ifPresentOrElse(size -> charge(entry, entry.overhead + size), () -> entries.remove(key));
        leave(entry);
    }

    private synchronized void leave(Entry entry) {
        if (--entry.users == 0) {
            chargedInUse -= entry.charge;
            if (entry.recording.size().isEmpty()) {
                free(entry);
            }
            makeRoom(0);
        }
    }

    private synchronized void makeRoom(long bytes) {
        for (Iterator<Entry> oldest = entries.values().iterator(); charged + bytes > limit() && oldest.hasNext(); ) {
            Entry entry = oldest.next();
            if (entry.users == 0) {
                oldest.remove();
                free(entry);
            }
        }
    }

    private void free(Entry entry) {
        entry.recording.release();
        charge(entry, 0);
    }

    private void charge(Entry entry, long bytes) {
        charged += bytes - entry.charge;
        chargedInUse += entry.users > 0 ? bytes - entry.charge : 0;
        entry.charge = bytes;
        loan.use(charged);
    }

    private long limit() {
        return closed ? 0 : loan.limit();
    }
}
