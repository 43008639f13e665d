package dev.pjs.bench;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pjs.priority.Rule;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Synthetic documents of any size, each with rules that prioritize what a page would show first (its "first screen"). The same size always gives the same bytes. */
public final class SyntheticDocuments {
    private static final int VOCABULARY = 6000;

    private final Random random = new Random(1);
    private final ObjectNode root = JsonNodeFactory.instance.objectNode();

    private SyntheticDocuments() {}

    /** One of each shape, about as large as the real documents that the manual's figures come from. */
    public static List<Workload> scenarios() {
        return List.of(timeline(400), catalogue(250), registry(650), directory(1250), people(2000), map(75_000));
    }

    /** Kinds of JSON that the scenarios lack, each with rules that split every row. */
    static List<Workload> otherKinds() {
        return List.of(
                lockFile(1500),
                mediaTypes(5000),
                schemas(150),
                table(3000),
                readings(20_000),
                notebook(60),
                articles(900));
    }

    /** A table, at about 250 bytes a row. Its first screen is the total, which comes last, and twenty rows. */
    public static Workload people(int rows) {
        SyntheticDocuments any = new SyntheticDocuments();
        ArrayNode result = any.root.putArray("result");
        for (int i = 0; i < rows; i++) {
            ArrayNode friends = result.addObject()
                    .put("id", i)
                    .put("name", any.words(2))
                    .put("age", 18 + any.random.nextInt(60))
                    .put("company", any.words(2))
                    .put("email", any.words(1) + "@example.com")
                    .put("admin", any.random.nextBoolean())
                    .putArray("friends");
            for (int k = 0; k < 3; k++) {
                friends.addObject().put("id", any.random.nextInt(10_000)).put("name", any.words(2));
            }
        }
        any.root.put("total", rows);
        return any.as("people", "$.total=critical", "$.result[0:20]=high", "$.result[*].friends=low");
    }

    /** Posts, of which the first screen needs a few members of the first ten, and the cursor at the very end. */
    public static Workload timeline(int posts) {
        SyntheticDocuments any = new SyntheticDocuments();
        ArrayNode statuses = any.root.putArray("statuses");
        for (int i = 0; i < posts; i++) {
            any.post(any.post(statuses.addObject()).putObject("quoted"));
        }
        any.root.putObject("search").put("query", any.words(2)).put("cursor", any.token());
        return any.as(
                "timeline",
                "$.search=critical",
                "$.statuses[0:10].text=high",
                "$.statuses[0:10].user.name=high",
                "$.statuses[*].links=low",
                "$.statuses[*].quoted=background");
    }

    /** Repetitive rows that compress very well, with the names that they refer to after them. */
    public static Workload catalogue(int performances) {
        SyntheticDocuments any = new SyntheticDocuments();
        ArrayNode rows = any.root.putArray("performances");
        for (int i = 0; i < performances; i++) {
            ArrayNode seats = rows.addObject()
                    .put("id", 340_000 + i)
                    .put("title", any.words(4))
                    .putArray("seats");
            for (int area = 0; area < 40; area++) {
                seats.addObject()
                        .put("areaId", 205_000 + area)
                        .put("price", 500 * any.random.nextInt(4))
                        .putArray("blockIds");
            }
        }
        any.root.putObject("venues").put("main", any.words(3));
        return any.as("catalogue", "$.venues=critical", "$.performances[0:10]=high", "$.performances[*].seats=low");
    }

    /** A wide object, of which the first screen needs one member in the middle and the signature at the end. */
    public static Workload registry(int plugins) {
        SyntheticDocuments any = new SyntheticDocuments();
        any.root.putObject("core").put("version", "2.4").put("digest", any.token());
        ObjectNode all = any.root.putObject("plugins");
        for (int i = 0; i < plugins; i++) {
            all.putObject("plugin" + i)
                    .put("title", any.words(4))
                    .put("excerpt", any.words(40))
                    .put("url", any.url())
                    .put("digest", any.token() + any.token())
                    .putArray("developers")
                    .addObject()
                    .put("name", any.words(2))
                    .put("home", any.url());
        }
        any.root.put("signature", Stream.generate(any::token).limit(100).collect(Collectors.joining()));
        return any.as(
                "registry",
                "$.core=critical",
                "$.signature=high",
                "$.plugins.plugin" + plugins / 2 + "=high",
                "$.plugins.*.developers=low");
    }

    /** Long descriptions, where the first screen needs the name of every entry. */
    public static Workload directory(int entries) {
        SyntheticDocuments any = new SyntheticDocuments();
        for (int i = 0; i < entries; i++) {
            any.root
                    .putObject(Integer.toString(i))
                    .put("name", any.words(6))
                    .put("description", any.words(150 + any.random.nextInt(350)))
                    .put("url", any.url());
        }
        return any.as("directory", "$.*.name=high", "$.*.description=low");
    }

    /** An outline of coordinates. Its first screen is at its beginning, so a streaming parser has that at once too. */
    public static Workload map(int points) {
        SyntheticDocuments any = new SyntheticDocuments();
        ObjectNode feature =
                any.root.put("type", "FeatureCollection").putArray("features").addObject();
        feature.putObject("properties").put("name", any.words(1));
        ArrayNode outline =
                feature.putObject("geometry").put("type", "LineString").putArray("coordinates");
        for (int i = 0; i < points; i++) {
            outline.addArray()
                    .add(-60 - i / 1000.0 - any.random.nextInt(9999) / 1e6)
                    .add(40 + i / 2000.0 + any.random.nextInt(9999) / 1e6);
        }
        return any.as(
                "map", "$.type=critical", "$.features[*].properties=critical", "$.features[*].geometry.type=high");
    }

    /** An indented map of packages. */
    private static Workload lockFile(int packages) {
        SyntheticDocuments any = new SyntheticDocuments();
        ObjectNode all = any.root.put("lockfileVersion", 3).putObject("packages");
        for (int i = 0; i < packages; i++) {
            ObjectNode entry = all.putObject("modules/" + word(i + 1))
                    .put("version", any.version())
                    .put("resolved", any.url())
                    .put("integrity", "sha512-" + any.base64(64))
                    .put("license", "MIT");
            for (int k = any.random.nextInt(-3, 6); k > 0; k--) {
                entry.withObjectProperty("dependencies").put(any.words(1), "^" + any.version());
            }
        }
        return of("lockfile", any.root.toPrettyString(), "$.packages.*.version=high", "$..integrity=low");
    }

    /** A map of rows of about 70 bytes, which differ in their members. */
    private static Workload mediaTypes(int types) {
        SyntheticDocuments any = new SyntheticDocuments();
        for (int i = 0; i < types; i++) {
            ObjectNode type = any.root.putObject("application/" + word(i + 1)).put("source", any.words(1));
            if (any.random.nextBoolean()) {
                type.put("compressible", any.random.nextBoolean());
            }
            if (any.random.nextBoolean()) {
                type.putArray("extensions").add(any.words(1));
            }
        }
        return any.as("mediatypes", "$.*.extensions=high");
    }

    /** Indented JSON Schemas, nested irregularly and up to a dozen deep. */
    private static Workload schemas(int count) {
        SyntheticDocuments any = new SyntheticDocuments();
        ObjectNode definitions = any.root.putObject("definitions");
        for (int i = 0; i < count; i++) {
            any.schema(definitions.putObject(word(i + 1)), 5);
        }
        return of("schemas", any.root.toPrettyString(), "$..description=low");
    }

    /** An array of flat rows. */
    private static Workload table(int rows) {
        SyntheticDocuments any = new SyntheticDocuments();
        ArrayNode table = any.root.arrayNode();
        for (int i = 0; i < rows; i++) {
            table.addObject()
                    .put("Title", any.words(3))
                    .put("Gross", any.random.nextInt(90_000_000))
                    .putNull("Sales")
                    .put("Release Date", "Jun " + any.random.nextInt(1, 31) + " 1998")
                    .put("Distributor", any.words(2))
                    .put("Genre", any.words(1))
                    .put("Votes", any.random.nextInt(50_000))
                    .put("Rating", any.random.nextInt(100) / 10.0);
        }
        return of("table", table.toString(), "$[*].Votes=low");
    }

    /** Rows of about 40 bytes, all small numbers. */
    private static Workload readings(int rows) {
        SyntheticDocuments any = new SyntheticDocuments();
        ArrayNode table = any.root.arrayNode();
        for (int i = 0; i < rows; i++) {
            table.addObject()
                    .put("delay", any.random.nextInt(-20, 99))
                    .put("distance", any.random.nextInt(2000))
                    .put("time", any.random.nextInt(240) / 10.0);
        }
        return of("readings", table.toString(), "$[*].time=low");
    }

    /** Indented cells of code, a third of them with a picture in base64. */
    private static Workload notebook(int cells) {
        SyntheticDocuments any = new SyntheticDocuments();
        ArrayNode all = any.root.putArray("cells");
        for (int i = 0; i < cells; i++) {
            ObjectNode cell = all.addObject().put("cell_type", "code").put("execution_count", i);
            ArrayNode outputs = cell.putArray("outputs");
            if (i % 3 == 0) {
                outputs.addObject().putObject("data").put("image/png", any.base64(any.random.nextInt(10_000, 50_000)));
            }
            for (int line = 0; line < 8; line++) {
                cell.withArrayProperty("source").add(any.words(1) + " = \"" + any.words(4) + "\"\n");
            }
        }
        return of("notebook", any.root.toPrettyString(), "$..outputs=low");
    }

    /** Text in Cyrillic and Chinese characters, of two and three bytes. */
    private static Workload articles(int count) {
        SyntheticDocuments any = new SyntheticDocuments();
        ArrayNode all = any.root.arrayNode();
        for (int i = 0; i < count; i++) {
            char alphabet = i % 2 == 0 ? '\u0430' : '\u4e00';
            all.addObject()
                    .put("id", i)
                    .put("title", any.wordsIn(alphabet, 5))
                    .put("body", any.wordsIn(alphabet, 40))
                    .put("author", any.wordsIn(alphabet, 2));
        }
        return of("articles", all.toString(), "$[*].title=high", "$[*].body=low");
    }

    private void schema(ObjectNode schema, int levels) {
        boolean nests = levels > 0 && random.nextInt(5) < 2 + levels / 2;
        schema.put("type", nests ? "object" : "string");
        if (random.nextInt(3) > 0) {
            schema.put("description", words(random.nextInt(4, 30)));
        }
        for (int i = nests ? random.nextInt(1, 5) : 0; i > 0; i--) {
            schema(schema.withObjectProperty("properties").putObject(words(2).replace(' ', '_')), levels - 1);
        }
    }

    private ObjectNode post(ObjectNode post) {
        post.put("id", random.nextLong(1L << 53)).put("text", words(20)).put("likes", random.nextInt(900));
        post.putObject("user").put("name", words(2)).put("about", words(15)).put("picture", url());
        post.putArray("links").add(url()).add(url());
        return post;
    }

    /** As in real text, a few short words are common and most are rare. */
    private String words(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> word((int) StrictMath.pow(VOCABULARY, random.nextDouble())))
                .collect(Collectors.joining(" "));
    }

    private static String word(int rank) {
        StringBuilder word = new StringBuilder();
        for (int rest = rank; rest > 0; rest /= 20) {
            word.append("bcdfghjklmnprstvwxyz".charAt(rest % 20)).append("aeiou".charAt((rank + rest) % 7 % 5));
        }
        return word.toString();
    }

    private String wordsIn(char alphabet, int count) {
        StringBuilder text = new StringBuilder();
        words(count).chars().forEach(c -> text.append((char) (c == ' ' ? c : alphabet + c - 'a')));
        return text.toString();
    }

    private String version() {
        return random.nextInt(9) + "." + random.nextInt(30) + "." + random.nextInt(9);
    }

    private String base64(int bytes) {
        byte[] data = new byte[bytes];
        random.nextBytes(data);
        return Base64.getEncoder().encodeToString(data);
    }

    private String token() {
        return Long.toString(random.nextLong(Long.MAX_VALUE), 36);
    }

    private String url() {
        return "https://www.example.com/pages/" + words(3).replace(' ', '-');
    }

    private Workload as(String name, String... rules) {
        return of(name, root.toString(), rules);
    }

    private static Workload of(String name, String json, String... rules) {
        return new Workload(
                name + ".json",
                json.getBytes(StandardCharsets.UTF_8),
                Stream.of(rules).map(Rule::parse).toList());
    }
}
