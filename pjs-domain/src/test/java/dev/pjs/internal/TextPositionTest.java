package dev.pjs.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.charset.StandardCharsets;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TextPositionTest {
    private static final String[] PIECES = {"a", "bcd", "\n", "\r", "\r\n", "é", "€", "😀", "\u000b"};

    @Test
    void agreesWithSplittingIntoLinesWhereverTheBufferEnds() {
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(30), 0, PIECES.length).forEach(piece -> text.append(PIECES[piece]));
            String[] lines = text.toString().split("\r\n|\r|\n", -1);
            String expected = "line " + lines.length + ", column "
                    + (lines[lines.length - 1].codePoints().count() + 1);
            byte[] utf8 = text.toString().getBytes(StandardCharsets.UTF_8);
            for (int cut = 0; cut <= utf8.length; cut++) {
                TextPosition end = TextPosition.START.after(utf8, 0, cut).after(utf8, cut, utf8.length);
                assertEquals(expected, end.toString());
            }
        }
    }
}
