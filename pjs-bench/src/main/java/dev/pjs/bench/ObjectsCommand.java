package dev.pjs.bench;

import static dev.pjs.bench.MarkdownTable.format;
import static dev.pjs.priority.JsonPriority.HIGH;
import static dev.pjs.priority.JsonPriority.LOW;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.frame.Reassembler;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.priority.JsonPriority;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code ./pjs bench objects}. */
@Command(name = "objects", description = "Annotated objects to frames, beside the mapper's own writeValueAsBytes.")
public final class ObjectsCommand implements Callable<Integer> {
    private static final int ROWS = 100_000;
    private static final List<String> TAGS = List.of("oak", "sale");

    record Bare(long id, String name, double price, List<String> tags, String text) {}

    @JsonPriority(LOW)
    record ByType(long id, String name, double price, List<String> tags, String text) {}

    record ByMember(
            @JsonPriority(HIGH) long id,
            @JsonPriority(HIGH) String name,
            double price,
            List<String> tags,
            @JsonPriority(LOW) String text) {}

    @Option(names = "--seconds", paramLabel = "N", description = "How long to measure for. Default: 20.")
    private double seconds = 20;

    @Override
    public Integer call() throws Exception {
        Map<String, Object> pages = new LinkedHashMap<>();
        pages.put("None", page(i -> new Bare(i, "Lamp " + i, i / 4.0, TAGS, text(i))));
        pages.put("On the type", page(i -> new ByType(i, "Lamp " + i, i / 4.0, TAGS, text(i))));
        pages.put("On three of five members", page(i -> new ByMember(i, "Lamp " + i, i / 4.0, TAGS, text(i))));
        ObjectMapper mapper = new ObjectMapper();
        PjsMapper pjs = PjsMapper.of(mapper);
        List<Callable<?>> jobs = new ArrayList<>();
        for (Object page : pages.values()) {
            Reassembler receiver = new Reassembler();
            pjs.plan(page).forEach(receiver::accept);
            if (!receiver.document().toString().equals(mapper.writeValueAsString(page))) {
                throw new IllegalStateException("the frames rebuild another document than the mapper writes");
            }
            jobs.add(() -> mapper.writeValueAsBytes(page));
            jobs.add(() -> pjs.draft(page));
            jobs.add(() -> {
                pjs.writeTo(page, OutputStream.nullOutputStream());
                return page;
            });
        }
        double[] nanos = InterleavedTimer.medianNanos(jobs, seconds);
        MarkdownTable table =
                new MarkdownTable("Annotations", "Jackson, ms", "Draft, ms", "All frames, ms", "To Jackson");
        int at = 0;
        for (String name : pages.keySet()) {
            table.add(
                    name,
                    format("%.0f", nanos[at] / 1e6),
                    format("%.0f", nanos[at + 1] / 1e6),
                    format("%.0f", nanos[at + 2] / 1e6),
                    format("%.1f", nanos[at + 2] / nanos[at]));
            at += 3;
        }
        System.out.println(Machine.describe() + "\n\n" + table);
        return 0;
    }

    private static Object page(IntFunction<Object> row) {
        return Map.of("rows", IntStream.range(0, ROWS).mapToObj(row).toList());
    }

    private static String text(int row) {
        return "Solid and warm, it fits the corner of room " + row + " exactly, and arrived within the week.";
    }
}
