package dev.pjs.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The short form of {@code .ci/fuzz}: each target on its seeds, and on the same mutants of them in every run. */
class FuzzTest {
    private static final int MUTANTS = 3000;

    @ParameterizedTest
    @ValueSource(strings = {"index", "selector", "reassembler", "update", "packed"})
    void holdsForSeedsAndTheirMutants(String name) {
        Target target = Target.named(name);
        List<byte[]> seeds = target.seeds().map(seed -> seed.getBytes(UTF_8)).toList();
        assertThat(seeds).hasSizeGreaterThan(20);

        Random random = new Random(1);
        for (int i = 0; i < seeds.size() + MUTANTS; i++) {
            byte[] input = i < seeds.size() ? seeds.get(i) : mutant(seeds.get(i % seeds.size()), random);
            assertThatCode(() -> target.check(input))
                    .as(() -> "the input, in Base64: " + Base64.getEncoder().encodeToString(input))
                    .doesNotThrowAnyException();
        }
    }

    /** Puts a few bytes from elsewhere in the seed in place of a few others. */
    private static byte[] mutant(byte[] seed, Random random) {
        int cut = random.nextInt(seed.length + 1);
        int resume = Math.min(seed.length, cut + random.nextInt(3));
        int from = random.nextInt(seed.length + 1);
        ByteArrayOutputStream mutant = new ByteArrayOutputStream();
        mutant.write(seed, 0, cut);
        mutant.write(seed, from, Math.min(seed.length - from, random.nextInt(3)));
        mutant.write(seed, resume, seed.length - resume);
        return mutant.toByteArray();
    }
}
