package dev.pjs.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Documents of rows that are alike, with the exceptions that make packing them hard. */
public final class RandomTables {
    private static final List<String> SCALARS = List.of(
            "0",
            "-0",
            "7",
            "7.0",
            "7e0",
            "-7",
            "4503599627370496",
            "9007199254740993",
            "true",
            "null",
            "\"\"",
            "\"7\"");
    private static final List<String> PIECES = List.of(
            "a",
            "é",
            "è",
            "語",
            "誠",
            "🧭",
            "🧮",
            "\\\\",
            "\\\"",
            "\\n",
            "\\u00e9",
            "\\u00e8",
            "\\ud83e\\udded",
            "\\uD83E\\udd00");
    private static final List<String> NAMES = Stream.concat(
                    RandomJson.NAMES.stream(), Stream.of("\\u0061", "\\u00e9", "of", "members", "__proto__"))
            .toList();

    private final Random random;

    public RandomTables(Random random) {
        this.random = random;
    }

    public String document() {
        IntFunction<String> rows = maker(0);
        int count = random.nextInt(1 << random.nextInt(2, 9));
        return random.nextInt(4) > 0
                ? Streams.array(count, rows::apply)
                : Streams.object(count, row -> "\"key" + row + "\":" + rows.apply(row));
    }

    /** Makes the value of each row. */
    private IntFunction<String> maker(int depth) {
        int kind = depth == 0 ? random.nextInt(11) : random.nextInt(depth > 3 ? 3 : 10);
        if (kind == 0) {
            long first = random.nextLong() >> random.nextInt(8, 64);
            long step = random.nextLong() >> random.nextInt(16, 64);
            int noise = 1 + random.nextInt(2) * random.nextInt(9);
            return row -> String.valueOf(first + step * row + random.nextInt(noise));
        } else if (kind == 1) {
            List<String> some = several(SCALARS, 1 + random.nextInt(4));
            return row -> some.get(random.nextInt(some.size()));
        } else if (kind == 2) {
            String prefix = String.join("", several(PIECES, random.nextInt(9)));
            return row -> '"' + prefix + String.join("", several(PIECES, random.nextInt(4))) + '"';
        }
        IntFunction<String> inner = maker(depth + 1);
        int most = random.nextInt(1, 6);
        List<String> pool = Stream.generate(() -> inner.apply(random.nextInt(99)))
                .limit(kind <= 4 ? most : 0)
                .toList();
        IntFunction<String> other = kind == 5 || kind == 6 ? maker(depth + 1) : inner;
        return switch (kind) {
            case 3 -> row -> pool.get(random.nextInt(most));
            case 4 -> row -> pool.get(row / 9 % most);
            case 5 -> row -> (random.nextInt(most + 1) == 0 ? other : inner).apply(row);
            case 6 -> row -> "[" + inner.apply(row) + "," + other.apply(row) + "]";
            case 7 -> row -> Streams.array(random.nextInt(most + 1), inner::apply);
            default -> records(depth);
        };
    }

    private IntFunction<String> records(int depth) {
        List<IntFunction<String>> members = new ArrayList<>();
        for (String name : several(NAMES, random.nextInt(6))) {
            IntFunction<String> value = maker(depth + 1);
            members.add(row -> '"' + name + "\":" + value.apply(row));
        }
        double gaps = random.nextBoolean() ? 0 : random.nextDouble();
        double disorder = random.nextInt(3) > 0 ? 0 : random.nextDouble();
        return row -> {
            List<IntFunction<String>> own = new ArrayList<>(members);
            own.removeIf(member -> random.nextDouble() < gaps);
            if (random.nextDouble() < disorder) {
                Collections.shuffle(own, random);
            }
            return Streams.object(own.size(), i -> own.get(i).apply(row));
        };
    }

    private List<String> several(List<String> choices, int count) {
        return random.ints(count, 0, choices.size()).mapToObj(choices::get).toList();
    }
}
