package dev.pjs.bench.updates;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Generates a pair of versions for each kind of change that APIs and feeds commonly have. Every run gives the same. */
final class SyntheticChanges {
    private static final List<String> SYLLABLES = List.of(
            "ka", "lo", "mi", "ren", "to", "sa", "vi", "dor", "el", "un", "pra", "the", "is", "on", "ber", "qu");

    private final Random random = new Random(1);
    private final List<String> vocabulary =
            list(4000, i -> syllables(1 + Integer.toString(i).length()));

    /** The documents have this fraction of their full number of rows. */
    private final int divisor;

    private SyntheticChanges(int divisor) {
        this.divisor = divisor;
    }

    static List<VersionPair> all(int divisor) {
        SyntheticChanges changes = new SyntheticChanges(divisor);
        return List.of(
                changes.comeAndGo(),
                changes.feed(),
                changes.counters(),
                changes.sortedAnew(),
                changes.texts(),
                changes.tree(),
                changes.leaderboard(),
                changes.map());
    }

    private VersionPair comeAndGo() {
        IntFunction<String> row = i -> "{\"city\":\"" + word() + "\",\"kind\":\"" + vocabulary.get(random.nextInt(6))
                + "\",\"open\":" + random.nextBoolean() + ",\"lat\":" + random.nextInt(9000) / 100.0 + "}";
        List<String> before = list(10_000 / divisor, row);
        List<String> after = new ArrayList<>(before);
        for (int i = 0; i < 4; i++) {
            after.remove(random.nextInt(after.size()));
            after.add(random.nextInt(after.size()), row.apply(i));
        }
        return new VersionPair("A few rows without an id come and go", array(before), array(after));
    }

    private VersionPair feed() {
        int length = 2000 / divisor;
        List<String> rows = list(length + 20, i -> {
            String id = Long.toString(random.nextLong() >>> 24, 36);
            return "{\"id\":\"" + id + "\",\"time\":" + (1_750_000_000_000L - i * 300_000L - random.nextInt(300_000))
                    + ",\"title\":\"" + words(6) + "\",\"url\":\"https://example.com/events/" + id + "\",\"size\":"
                    + random.nextInt(700) / 100.0 + "}";
        });
        return new VersionPair(
                "Rows enter at the head and leave at the tail",
                array(rows.subList(20, length + 20)),
                array(rows.subList(0, length)));
    }

    /** A row whose text stays, and whose count may change. */
    private record Counted(String fields, int count) {
        Counted plus(int more) {
            return new Counted(fields, count + more);
        }

        @Override
        public String toString() {
            return "{" + fields + ",\"count\":" + count + "}";
        }
    }

    private List<Counted> counted(int rows, int words, int most) {
        return list(rows / divisor, i -> {
            String fields = "\"id\":" + random.nextInt(100_000_000) + ",\"name\":\"" + words(words) + "\"";
            return new Counted(fields, (int) (most * Math.pow(random.nextDouble(), 3)));
        });
    }

    private VersionPair counters() {
        List<Counted> before = counted(700, 5, 100_000);
        List<Counted> after = list(before.size(), i -> before.get(i).plus(random.nextInt(30)));
        return new VersionPair("Counters change in place in nearly every row", array(before), array(after));
    }

    private VersionPair sortedAnew() {
        List<Counted> before = byCount(counted(3000, 40, 100_000));
        List<Counted> after =
                byCount(list(before.size(), i -> before.get(i).plus(random.nextBoolean() ? 0 : random.nextInt(2000))));
        return new VersionPair("Rows are sorted anew, and half have new counters", array(before), array(after));
    }

    private VersionPair texts() {
        List<String> before = list(40 / divisor, i -> words(800));
        List<String> after = list(before.size(), i -> {
            StringBuilder text = new StringBuilder(before.get(i));
            for (int edits = random.nextInt(8); edits > 0; edits--) {
                int at = random.nextInt(text.length() - 100);
                text.replace(at, at + random.nextInt(60), words(1 + random.nextInt(8)));
            }
            return text.toString();
        });
        return new VersionPair(
                "Long texts are edited in several places",
                array(list(before.size(), i -> "{\"page\":" + i + ",\"text\":\"" + before.get(i) + "\"}")),
                array(list(after.size(), i -> "{\"page\":" + i + ",\"text\":\"" + after.get(i) + "\"}")));
    }

    private VersionPair tree() {
        String[] versions = subtree(6000 / divisor);
        return new VersionPair("A tree whose values change and whose children move", versions[0], versions[1]);
    }

    /** The old and the new version of a tree with about this many nodes. */
    private String[] subtree(int nodes) {
        int width = Math.min(nodes - 1, 2 + random.nextInt(8));
        List<String[]> children = list(width, i -> subtree((nodes - 1 + i) / width));
        String name = "{\"name\":\"" + words(3) + "\",\"value\":";
        int value = random.nextInt(1_000_000);
        String before = name + value + ",\"children\":" + array(list(width, i -> children.get(i)[0])) + "}";
        if (width > 1 && random.nextBoolean()) {
            Collections.swap(children, random.nextInt(width), random.nextInt(width));
        }
        String after = name + (value + random.nextInt(1000)) + ",\"children\":"
                + array(list(width, i -> children.get(i)[1])) + "}";
        return new String[] {before, after};
    }

    private VersionPair leaderboard() {
        List<Counted> before = byCount(list(
                15_000 / divisor, i -> new Counted("\"name\":\"" + word() + i + "\"", random.nextInt(10_000_000))));
        List<Counted> after = byCount(list(before.size(), i -> before.get(i).plus(1 + random.nextInt(100_000))));
        return new VersionPair("A leaderboard, all counts and most ranks new", ranked(before), ranked(after));
    }

    private VersionPair map() {
        List<String> names = list(4000 / divisor, i -> "\"" + word() + i + "\":");
        String before = String.join(",", list(names.size(), i -> names.get(i) + random.nextInt(1_000_000)));
        Collections.shuffle(names, random);
        String after = String.join(",", list(names.size(), i -> names.get(i) + random.nextInt(1_000_000)));
        return new VersionPair("A map in which all values and the order change", "{" + before + "}", "{" + after + "}");
    }

    private static String ranked(List<Counted> rows) {
        return array(list(
                rows.size(),
                i -> "{\"rank\":" + (i + 1) + "," + rows.get(i).toString().substring(1)));
    }

    private static List<Counted> byCount(List<Counted> rows) {
        rows.sort(Comparator.comparingInt(Counted::count).reversed());
        return rows;
    }

    private String words(int count) {
        return String.join(" ", list(count, i -> word()));
    }

    /** Short words are common and long ones rare, as in a language. */
    private String word() {
        return vocabulary.get((int) Math.pow(vocabulary.size(), random.nextDouble()) - 1);
    }

    private String syllables(int count) {
        return String.join("", list(count, i -> SYLLABLES.get(random.nextInt(SYLLABLES.size()))));
    }

    static String array(List<?> rows) {
        return rows.stream().map(String::valueOf).collect(Collectors.joining(",", "[", "]"));
    }

    static <T> List<T> list(int length, IntFunction<T> element) {
        return IntStream.range(0, length).mapToObj(element).collect(Collectors.toCollection(ArrayList::new));
    }
}
