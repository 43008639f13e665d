package dev.pjs.application.request;

import dev.pjs.internal.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * One item of an {@code Accept} or {@code Accept-Encoding} header, with its q-value (RFC 9110, section 12.4.2).
 *
 * @param value the media range or content coding, in lower case and without parameters
 * @param thousandths the q-value times 1000; 0 means "not acceptable"
 */
@Internal
public record WeightedValue(String value, int thousandths) {
    /** A header is split into at most this many items, which bounds the work for one request. */
    public static final int MAX_ITEMS = 64;

    /** Also matches {@code q=.2}, which the RFC does not allow but Java's {@code HttpURLConnection} has long sent. */
    private static final Pattern Q_VALUE = Pattern.compile("q=([01](\\.[0-9]*)?|\\.[0-9]+)");

    /** Parses a header into its items, in order. An item whose q-value is missing or malformed has the weight 1. */
    public static List<WeightedValue> parseAll(String header) {
        List<WeightedValue> items = new ArrayList<>();
        for (String item : header.toLowerCase(Locale.ROOT).split(",", MAX_ITEMS)) {
            String[] parts = item.split(";", -1);
            int thousandths = 1000;
            for (int i = 1; i < parts.length; i++) {
                String parameter = parts[i].strip().replace(" ", "");
                if (Q_VALUE.matcher(parameter).matches()) {
                    thousandths = (int) Math.round(1000 * Double.parseDouble(parameter.substring(2)));
                }
            }
            items.add(new WeightedValue(parts[0].strip(), thousandths));
        }
        return items;
    }
}
