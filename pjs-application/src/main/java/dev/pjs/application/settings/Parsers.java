package dev.pjs.application.settings;

import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the text of settings. An error quotes the text unless it may be a secret. */
final class Parsers {
    private static final Pattern QUANTITY = Pattern.compile("([0-9]{1,18}) ?([a-zA-Z]*)");
    private static final Map<String, Long> SIZES = Map.of(
            "",
            1L,
            "b",
            1L,
            "kb",
            1000L,
            "mb",
            1_000_000L,
            "gb",
            1_000_000_000L,
            "kib",
            1L << 10,
            "mib",
            1L << 20,
            "gib",
            1L << 30);
    private static final Map<String, Long> MILLIS =
            Map.of("ms", 1L, "", 1000L, "s", 1000L, "m", 60_000L, "h", 3_600_000L);

    private Parsers() {}

    static String nonEmpty(String text) {
        return check(!text.isEmpty(), text, "a name or an address");
    }

    static boolean flag(String text) {
        return Boolean.parseBoolean(check(text.matches("(?i)true|false"), text, "true or false"));
    }

    static Function<String, String> oneOf(String... words) {
        return text -> check(List.of(words).contains(text), text, String.join(" or ", words));
    }

    static Function<String, Integer> integer(int min, int max) {
        return text -> {
            long value = text.matches("[0-9]{1,18}") ? Long.parseLong(text) : -1;
            check(value >= min && value <= max, text, "a whole number from " + min + " to " + max);
            return (int) value;
        };
    }

    static long bytes(String text, long max) {
        String bound = max == Long.MAX_VALUE ? "" : ", up to " + (max >> 20) + "MiB";
        return quantity(text, SIZES, max, "a size such as 65536 or 32MiB" + bound);
    }

    static double fraction(String text) {
        double value = text.matches("[01](\\.[0-9]{1,9})?") ? Double.parseDouble(text) : percentage(text);
        check(value >= 0 && value <= 1, text, "a fraction such as 0.85 or 85%, up to 100%");
        return value;
    }

    /** Parses a size, or a percentage of a total that is supplied later. */
    static LongUnaryOperator portion(String text) {
        double part = percentage(text);
        if (part > 0) {
            return whole -> Math.max(1, (long) (part * whole));
        }
        long size = quantity(text, SIZES, Long.MAX_VALUE, "a size such as 512MiB, or a percentage such as 80%");
        return whole -> size;
    }

    private static double percentage(String text) {
        return text.matches("[0-9]{1,3}(\\.[0-9]{1,6})? ?%") ? Double.parseDouble(text.replace("%", "")) / 100 : -1;
    }

    static Duration duration(String text) {
        return Duration.ofMillis(
                quantity(text, MILLIS, Duration.ofDays(366).toMillis(), "a time such as 500ms, 30s, 10m or 2h"));
    }

    static Duration durationOrZero(String text) {
        return text.matches("0 ?(ms|s|m|h)?") ? Duration.ZERO : duration(text);
    }

    static String cacheControl(String text) {
        List<String> directives = list(text);
        for (String directive : directives) {
            check(directive.matches("[a-zA-Z-]+(=[0-9]+)?"), directive, "directives such as public, max-age=60");
        }
        return String.join(", ", directives);
    }

    static List<String> hosts(String text) {
        List<String> hosts = list(text.toLowerCase(Locale.ROOT));
        for (String host : hosts) {
            check(
                    host.matches("\\*|(\\*\\.)?\\w[\\w.-]*"),
                    host,
                    "*, or a name without a port, such as pjs.example.com or *.example.com");
        }
        return hosts;
    }

    static List<String> keys(String text) {
        List<String> keys = list(text);
        if (!keys.stream().allMatch(key -> key.matches("[!-~]+")) || (keys.isEmpty() && !text.isEmpty())) {
            throw new IllegalArgumentException("expected keys of printable ASCII without spaces, with commas between");
        }
        return keys;
    }

    static List<String> origins(String text) {
        List<String> origins = list(text.toLowerCase(Locale.ROOT));
        for (String origin : origins) {
            check(
                    origin.matches("\\*|[a-z][a-z0-9+.-]*://[^/*\\s]+"),
                    origin,
                    "* or an origin such as https://app.example.com");
        }
        return origins;
    }

    /** A URL for the JDK's HTTP client. */
    static String url(String text) {
        if (parseUrl(text).getHost() != null && URI.create(text).getHost() == null) {
            throw new IllegalArgumentException(
                    "the host name has an underscore, which Java's HTTP client refuses (expected an alias without one)");
        }
        return text;
    }

    /** {@link URI} finds no host in a name with an underscore, as containers often have, so a letter stands in for it. */
    private static URI parseUrl(String text) {
        try {
            URI url = URI.create(text.replace('_', 'x'));
            if (text.isEmpty() || (text.matches("https?://.+") && url.getHost() != null)) {
                return url;
            }
        } catch (IllegalArgumentException malformed) {
            // Its message quotes the URL, which may hold a token.
        }
        throw new IllegalArgumentException("expected an http or https URL");
    }

    static String baseUrl(String text) {
        URI url = parseUrl(text);
        if (url.getRawUserInfo() != null
                || url.getRawQuery() != null
                || url.getRawFragment() != null
                || url.getPort() > 65_535) {
            throw new IllegalArgumentException("expected a scheme, a host, and at most a port and a path");
        }
        return text;
    }

    static List<String> list(String text) {
        return Arrays.stream(text.split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static long quantity(String text, Map<String, Long> units, long max, String expected) {
        Matcher parts = QUANTITY.matcher(text);
        long unit = parts.matches() ? units.getOrDefault(parts.group(2).toLowerCase(Locale.ROOT), 0L) : 0;
        long amount = unit == 0 ? 0 : Long.parseLong(parts.group(1));
        check(amount > 0 && amount <= max / unit, text, expected);
        return amount * unit;
    }

    private static String check(boolean valid, String text, String expected) {
        if (!valid) {
            throw new IllegalArgumentException("'" + text + "' (expected " + expected + ")");
        }
        return text;
    }
}
