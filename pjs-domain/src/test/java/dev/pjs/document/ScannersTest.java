package dev.pjs.document;

import static dev.pjs.document.IndexerPropertiesTest.mutant;
import static dev.pjs.document.IndexerPropertiesTest.outcome;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ScannersTest {
    private static final Scanner SWAR = new SwarScanner();

    @Test
    void everyScannerStopsAtTheRightByteWhereverItLies() {
        List<Scanner> scanners = new ArrayList<>(List.of(SWAR));
        Scanners.vector().ifPresent(scanners::add);
        for (Scanner scanner : scanners) {
            for (int value = 0; value < 256; value++) {
                for (int at = 0; at < 70; at++) {
                    byte[] text = new byte[70 + Index.PADDING];
                    Arrays.fill(text, 0, 70, (byte) ' ');
                    text[at] = (byte) value;
                    boolean stops = value < ' ' || value > 0x7F || value == '"' || value == '\\';

                    assertThat(scanner.skipText(text, 0)).isEqualTo(stops ? at : 70);
                }
            }
        }
    }

    @Test
    void bothScannersAgreeOnEveryInputErrorsIncluded() {
        assumeTrue(Scanners.vector().isPresent(), "needs --add-modules jdk.incubator.vector");
        Scanner vector = Scanners.vector().orElseThrow();

        for (long seed = 0; seed < 4000; seed++) {
            byte[] json = mutant(seed);
            assertThat(outcome(json, vector)).as("seed %d", seed).isEqualTo(outcome(json, SWAR));
        }
    }

    @Test
    void usesTheScannerThatIsAskedForAndSwarWithoutTheModule() {
        String setting = System.getProperty("pjs.scanner", "auto");
        assumeTrue(!setting.equals("auto") || Scanners.vector().isEmpty(), "the race may go either way");

        assertThat(Document.scanner()).isEqualTo(setting.equals("vector") ? "vector" : "swar");
    }
}
