package dev.pjs.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pjs.internal.Swar;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ScannersTest {

    @Test
    void swarStopsAtTheRightByteWhereverItLies() {
        for (int value = 0; value < 256; value++) {
            for (int at = 0; at < 70; at++) {
                byte[] text = new byte[70 + Index.PADDING];
                Arrays.fill(text, 0, 70, (byte) ' ');
                text[at] = (byte) value;
                boolean stops = value < ' ' || value > 0x7F || value == '"' || value == '\\';

                assertThat(Swar.skipText(text, 0)).isEqualTo(stops ? at : 70);
            }
        }
    }

    @Test
    void usesTheScannerThatIsAskedForAndSwarWithoutTheModule() {
        String setting = System.getProperty("pjs.scanner", "auto");
        assumeTrue(!setting.equals("auto") || Scanners.vector().isEmpty(), "the race may go either way");

        assertThat(Document.scanner()).isEqualTo(setting.equals("vector") ? "vector" : "swar");
    }
}
