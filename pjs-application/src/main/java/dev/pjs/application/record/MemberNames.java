package dev.pjs.application.record;

import dev.pjs.document.JsonData;
import dev.pjs.document.Node;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the member names of one kind of object, and finds a member's number without decoding its name. */
final class MemberNames {
    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());

    private final List<String> names = new ArrayList<>();
    private final Map<String, Integer> numbers = new HashMap<>();
    private byte[][] encodedNames = new byte[8][];

    /** For each name, the one that followed it last time, which is nearly always the one that follows it now. */
    private int[] successors = new int[9];

    /** Whether a column can have this name. Half of a surrogate pair would become a question mark. */
    static boolean fitsUtf8(String name) {
        return StandardCharsets.UTF_8.newEncoder().canEncode(name);
    }

    int size() {
        return names.size();
    }

    String name(int number) {
        return names.get(number);
    }

    /** The number of a name, or -1. */
    int find(String name) {
        return numbers.getOrDefault(name, -1);
    }

    int add(String name) {
        int number = names.size();
        if (number == encodedNames.length) {
            encodedNames = Arrays.copyOf(encodedNames, 2 * number);
            successors = Arrays.copyOf(successors, 2 * number + 1);
        }
        encodedNames[number] = (new JsonData.JsonString(name) + ":").getBytes(StandardCharsets.UTF_8);
        names.add(name);
        numbers.put(name, number);
        return number;
    }

    /**
     * The number of a member's name, or -1.
     *
     * @param previous the answer for the member before it, or -1
     */
    int find(Node member, byte[] json, int previous) {
        int guess = successors[previous + 1];
        byte[] encoded = encodedNames[guess];
        if (encoded != null
                && encoded.length == member.start() - member.entryStart()
                && startsAt(encoded, json, member.entryStart())) {
            return guess;
        }
        Integer number = numbers.get(member.name());
        if (number == null) {
            return -1;
        }
        successors[previous + 1] = number;
        return number;
    }

    /**
     * Compares four bytes at a time, because most names are too short for {@link Arrays#equals} to be faster. With its
     * quotes and colon, only the empty name is under four bytes.
     */
    private static boolean startsAt(byte[] encoded, byte[] json, int offset) {
        int last = encoded.length - Integer.BYTES;
        for (int i = 0; i < last; i += Integer.BYTES) {
            if ((int) INTS.get(encoded, i) != (int) INTS.get(json, offset + i)) {
                return false;
            }
        }
        return last < 0 || (int) INTS.get(encoded, last) == (int) INTS.get(json, offset + last);
    }
}
