package dev.pjs.infrastructure.config;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.TextEncoding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Lays a YAML file or environment variables over settings. An unknown or bad one is an {@link IllegalArgumentException} that
 * names it and its place.
 */
public final class SettingsLoader {
    private static final String PREFIX = "PJS_";
    private static final int MOST_BYTES = 1 << 20;

    private SettingsLoader() {}

    /** Applies a file, in which {@code tls.key} may also be written as {@code key} under {@code tls}. */
    public static Settings withFile(Settings base, Path file) throws IOException {
        Settings settings = base;
        try (JsonParser yaml =
                new YAMLFactory().createParser(text(file)).enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)) {
            for (JsonToken token = yaml.nextToken(); token != null; token = yaml.nextToken()) {
                if (token == JsonToken.START_OBJECT
                        && nameOf(yaml.getParsingContext().getParent()).equals(Setting.UPSTREAM_RULES.name())) {
                    settings = settings.with(Setting.UPSTREAM_RULES, pathRules(yaml, file));
                } else if (token.isScalarValue() || token == JsonToken.START_ARRAY) {
                    String place =
                            file + ", line " + yaml.currentTokenLocation().getLineNr();
                    String name = nameOf(
                            token.isScalarValue()
                                    ? yaml.getParsingContext()
                                    : yaml.getParsingContext().getParent());
                    String value = token.isScalarValue() ? scalar(yaml) : list(yaml, place);
                    if (!name.isEmpty()) {
                        settings = apply(settings, place, name, Setting::name, value);
                    } else if (!value.isEmpty()) {
                        throw new IllegalArgumentException(place + ": expected lines of the form 'name: value'");
                    }
                }
            }
            return settings;
        } catch (JsonProcessingException bad) {
            // The parser's own message quotes the line, which may hold a key.
            JsonLocation at = bad.getLocation();
            String what =
                    bad.getOriginalMessage().startsWith("Duplicate") ? bad.getOriginalMessage() : "not valid YAML";
            throw new IllegalArgumentException(file + (at == null ? "" : ", line " + at.getLineNr()) + ": " + what);
        }
    }

    /** Applies each {@code PJS_*} variable: {@code PJS_TLS_KEY} sets {@code tls.key}. A list has commas between its items. */
    public static Settings withEnvironment(Settings base, Map<String, String> environment) {
        Settings settings = base;
        for (Map.Entry<String, String> variable : new TreeMap<>(environment).entrySet()) {
            if (variable.getKey().startsWith(PREFIX)) {
                settings = apply(
                        settings,
                        variable.getKey(),
                        variable.getKey(),
                        SettingsLoader::variableOf,
                        variable.getValue());
            }
        }
        return settings;
    }

    private static String variableOf(Setting<?> setting) {
        return PREFIX + setting.name().toUpperCase(Locale.ROOT).replace('.', '_');
    }

    private static Settings apply(
            Settings settings, String place, String name, Function<Setting<?>, String> naming, String value) {
        Setting<?> nearest = Setting.all().stream()
                .min(Comparator.comparingInt(setting -> distance(name, naming.apply(setting))))
                .orElseThrow();
        if (!naming.apply(nearest).equals(name)) {
            String hint =
                    distance(name, naming.apply(nearest)) <= 3 ? "; did you mean " + naming.apply(nearest) + "?" : "";
            throw new IllegalArgumentException(place + ": unknown setting '" + name + "'" + hint);
        }
        try {
            return settings.with(nearest, value);
        } catch (IllegalArgumentException bad) {
            throw new IllegalArgumentException(place + ": " + bad.getMessage(), bad);
        }
    }

    /** How many characters differ between the common beginning and the common end. Zero only for equal names. */
    private static int distance(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        int head = 0;
        while (head < shorter && a.charAt(head) == b.charAt(head)) {
            head++;
        }
        int tail = 0;
        while (head + tail < shorter && a.charAt(a.length() - 1 - tail) == b.charAt(b.length() - 1 - tail)) {
            tail++;
        }
        return Math.max(a.length(), b.length()) - head - tail;
    }

    private static String nameOf(JsonStreamContext context) {
        String name = "";
        for (JsonStreamContext level = context; !level.inRoot(); level = level.getParent()) {
            name = level.getCurrentName() + (name.isEmpty() ? "" : "." + name);
        }
        return name;
    }

    /** As it was written, so that a key such as {@code 0123} is not read as a number. */
    private static String scalar(JsonParser yaml) throws IOException {
        return yaml.currentToken() == JsonToken.VALUE_NULL ? "" : yaml.getText();
    }

    private static String list(JsonParser yaml, String place) throws IOException {
        StringJoiner items = new StringJoiner(",");
        for (JsonToken token = yaml.nextToken(); token != JsonToken.END_ARRAY; token = yaml.nextToken()) {
            if (token == null || !token.isScalarValue() || yaml.getText().contains(",")) {
                throw new IllegalArgumentException(place + ": expected a list of plain values without commas");
            }
            items.add(scalar(yaml));
        }
        return items.toString();
    }

    /** Patterns with their rules, as the lines that the setting reads. Each is tried here, where its place is known. */
    private static String pathRules(JsonParser yaml, Path file) throws IOException {
        StringJoiner lines = new StringJoiner("\n");
        for (JsonToken token = yaml.nextToken(); token != JsonToken.END_OBJECT; token = yaml.nextToken()) {
            String place = file + ", line " + yaml.currentTokenLocation().getLineNr();
            if (token == null || token == JsonToken.START_OBJECT) {
                throw new IllegalArgumentException(place + ": expected a list of rules under each path pattern");
            } else if (token == JsonToken.FIELD_NAME || token.isScalarValue()) {
                String line = scalar(yaml);
                String alone = token == JsonToken.FIELD_NAME ? line : "/\n" + line;
                apply(Settings.DEFAULTS, place, Setting.UPSTREAM_RULES.name(), Setting::name, alone);
                lines.add(line);
            }
        }
        return lines.toString();
    }

    private static String text(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_BYTES);
            if (in.read() >= 0) {
                throw new IllegalArgumentException(file + ": a settings file has at most " + MOST_BYTES + " bytes");
            }
            return TextEncoding.of(bytes)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
        } catch (CharacterCodingException notUnicode) {
            throw new IllegalArgumentException(file + ": the text is not Unicode; save it as UTF-8", notUnicode);
        }
    }
}
