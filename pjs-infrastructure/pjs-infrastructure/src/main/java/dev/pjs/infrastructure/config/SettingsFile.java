package dev.pjs.infrastructure.config;

import dev.pjs.application.settings.Setting;
import dev.pjs.document.TextEncoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.ReaderException;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Flattens a YAML file into dotted names with text values, such as {@code tls.key} and {@code key.pem}.
 *
 * <p>SnakeYAML only composes the graph of nodes, which resolves aliases. It constructs no objects, so a tag cannot load
 * a class, and a value such as {@code 0123} or {@code yes} stays as it was written.
 */
final class SettingsFile {
    private static final int MAX_BYTES = 1 << 20;
    private static final int MAX_DEPTH = 50;
    private static final int MAX_COLLECTION_ALIASES = 10_000;

    /** Bounds the work when aliases repeat a value. Each node counts as one character more than its text. */
    private static final int MAX_EXPANDED_CHARS = 4 * MAX_BYTES;

    /** Web pages put these where YAML needs a space, and YAML would take one for part of a name or a value. */
    private static final Pattern NO_BREAK_SPACE =
            Pattern.compile("(?m)^ *+(?:[\\w.]++: *+|- *+)?[\\u00A0\\u2007\\u202F]");

    /** Receives the file's contents in order. {@code location} is the file and line, for error messages. */
    interface Listener {
        void onSetting(String location, String name, String value);

        /** A path pattern or rule of {@code upstream.rules}, as a value of that setting that can be checked alone. */
        void onPathRule(String location, String value);
    }

    private final Path file;
    private final Listener listener;
    private long expandedChars;

    private SettingsFile(Path file, Listener listener) {
        this.file = file;
        this.listener = listener;
    }

    /** Throws {@link IllegalArgumentException}, with the line, if the file is not YAML of the expected form. */
    static void read(Path file, Listener listener) throws IOException {
        SettingsFile reader = new SettingsFile(file, listener);
        for (Node document : reader.compose(reader.readText())) {
            reader.readValue("", document, lineOf(document), 0);
        }
    }

    private String readText() throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES);
            if (in.read() >= 0) {
                throw new IllegalArgumentException(file + ": a settings file has at most " + MAX_BYTES + " bytes");
            }
            return TextEncoding.of(bytes)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUnicode) {
            throw new IllegalArgumentException(file + ": the text is not Unicode; save it as UTF-8", notUnicode);
        }
    }

    /** The parser's exceptions quote the line, which may hold a secret, so they are never passed on as a cause. */
    private List<Node> compose(String text) {
        Matcher space = NO_BREAK_SPACE.matcher(text);
        if (space.find()) {
            throw error(
                    (int) text.substring(0, space.end()).lines().count(),
                    "a no-break space; type an ordinary space instead");
        }
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(MAX_BYTES);
        options.setNestingDepthLimit(MAX_DEPTH);
        options.setMaxAliasesForCollections(MAX_COLLECTION_ALIASES);
        StreamReader input = new StreamReader(text);
        try {
            Composer composer = new Composer(new ParserImpl(input, options), new Resolver(), options);
            List<Node> documents = new ArrayList<>();
            while (composer.checkNode()) {
                documents.add(composer.getNode());
            }
            return documents;
        } catch (MarkedYAMLException invalid) {
            throw syntaxError(invalid, text);
        } catch (ReaderException unprintable) {
            String throughIt = text.substring(0, text.indexOf(unprintable.getCodePoint()) + 1);
            throw error((int) throughIt.lines().count(), "not valid YAML");
        } catch (YAMLException overLimit) {
            throw error(input.getLine() + 1, String.valueOf(overLimit.getMessage()));
        }
    }

    private IllegalArgumentException syntaxError(MarkedYAMLException invalid, String text) {
        // An unclosed bracket or quote is noticed at the end of the file, and a missing colon on the next line. The
        // context mark is where the mistake begins.
        String problem = String.valueOf(invalid.getProblem());
        Mark mark = invalid.getProblemMark();
        boolean atEnd = mark.getIndex() >= text.codePointCount(0, text.length());
        if (invalid.getContextMark() != null && (atEnd || problem.startsWith("could not find expected ':'"))) {
            mark = invalid.getContextMark();
        }
        if (problem.contains("(TAB)")) {
            return error(mark.getLine() + 1, "not valid YAML: a tab; indent with spaces");
        }
        boolean undefinedAlias = problem.startsWith("found undefined alias");
        return error(
                mark.getLine() + 1, "not valid YAML" + (undefinedAlias ? ": an alias has no anchor before it" : ""));
    }

    private void readValue(String name, Node value, int line, int depth) {
        checkLimits(value, line, depth);
        if (!(value instanceof MappingNode mapping)) {
            String text = value instanceof SequenceNode list ? joinItems(list, line, depth) : textOf(value);
            if (depth > 0) {
                listener.onSetting(location(line), name, text);
            } else if (!text.isEmpty()) {
                throw error(line, "expected lines of the form 'name: value'");
            }
        } else if (name.equals(Setting.UPSTREAM_RULES.name())) {
            listener.onSetting(location(line), name, joinPathRules(mapping, depth));
        } else {
            for (Entry entry : entriesOf(mapping, depth)) {
                String child = depth == 0 ? entry.key : name + '.' + entry.key;
                readValue(child, entry.value, entry.valueLine(), depth + 1);
            }
        }
    }

    /** A list becomes the comma-separated text that an environment variable would hold. */
    private String joinItems(SequenceNode list, int line, int depth) {
        StringJoiner items = new StringJoiner(",");
        for (Node item : list.getValue()) {
            checkLimits(item, line, depth + 1);
            if (!(item instanceof ScalarNode) || textOf(item).contains(",")) {
                throw error(line, "expected a list of plain values without commas");
            }
            items.add(textOf(item));
        }
        if (list.getValue().size() == 1 && items.toString().isBlank()) {
            // Often a template whose variable was not set. Read as an empty list, it would switch API keys off.
            throw error(line, "the list's only item is empty; write [] for an empty list");
        }
        return items.toString();
    }

    /** The text form of {@code upstream.rules}: each path pattern on a line, followed by its rules, one on each line. */
    private String joinPathRules(MappingNode patterns, int depth) {
        StringJoiner lines = new StringJoiner("\n");
        for (Entry pattern : entriesOf(patterns, depth)) {
            listener.onPathRule(location(pattern.keyLine), pattern.key);
            lines.add(pattern.key);
            addRules(pattern.value, lines, depth + 1);
        }
        return lines.toString();
    }

    private void addRules(Node rules, StringJoiner lines, int depth) {
        int line = lineOf(rules);
        checkLimits(rules, line, depth);
        if (rules instanceof SequenceNode list) {
            list.getValue().forEach(rule -> addRules(rule, lines, depth + 1));
        } else if (rules instanceof ScalarNode) {
            listener.onPathRule(location(line), "/\n" + textOf(rules));
            lines.add(textOf(rules));
        } else {
            throw error(line, "expected a list of rules under each path pattern");
        }
    }

    private record Entry(String key, int keyLine, Node value) {
        /** An alias shares the node of its anchor, which is earlier in the file. Errors should point at the alias. */
        int valueLine() {
            return Math.max(keyLine, lineOf(value));
        }
    }

    private List<Entry> entriesOf(MappingNode mapping, int depth) {
        List<Entry> entries = new ArrayList<>();
        Set<String> keys = new HashSet<>();
        for (NodeTuple tuple : mapping.getValue()) {
            int line = lineOf(tuple.getKeyNode());
            checkLimits(tuple.getKeyNode(), line, depth + 1);
            if (!(tuple.getKeyNode() instanceof ScalarNode key)) {
                throw error(line, "not valid YAML");
            } else if (!keys.add(key.getValue())) {
                throw error(line, "Duplicate field '" + key.getValue() + "'");
            }
            entries.add(new Entry(key.getValue(), line, tuple.getValueNode()));
        }
        return entries;
    }

    /** The composer's limits hold for the text as written. These hold with every alias expanded. */
    private void checkLimits(Node node, int line, int depth) {
        expandedChars += 1 + textOf(node).length();
        if (depth > MAX_DEPTH) {
            throw error(
                    line, "nested more than " + MAX_DEPTH + " deep; does an alias refer to a value that contains it?");
        } else if (expandedChars > MAX_EXPANDED_CHARS) {
            throw error(line, "the aliases expand to more than " + MAX_EXPANDED_CHARS + " characters");
        }
    }

    /** Empty for null, and for a list or a mapping. */
    private static String textOf(Node node) {
        return node instanceof ScalarNode scalar && !scalar.getTag().equals(Tag.NULL) ? scalar.getValue() : "";
    }

    private static int lineOf(Node node) {
        return node.getStartMark().getLine() + 1;
    }

    private String location(int line) {
        return file + ", line " + line;
    }

    private IllegalArgumentException error(int line, String problem) {
        return new IllegalArgumentException(location(line) + ": " + problem);
    }
}
