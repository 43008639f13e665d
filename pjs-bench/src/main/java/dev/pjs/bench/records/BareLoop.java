package dev.pjs.bench.records;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.io.OutputStream;

/** The baseline for a format: what one would write by hand for the {@link Orders}, with Jackson's parser and a format's own library. */
interface BareLoop {

    /** The name of the format. */
    String format();

    /** How the report names the loop. */
    String library();

    /** Writes all the orders. The parser is positioned at the array's opening bracket, and the stream discards its output. */
    void write(JsonParser orders, OutputStream out) throws IOException;

    /** Reads back what PJS has written, and adds up the ids. */
    long sumOfIds(byte[] output) throws IOException;

    /** Whether PJS and the loop must write the very same bytes. If not, the loop's output is read back too. */
    default boolean writesTheSameBytes() {
        return false;
    }
}
