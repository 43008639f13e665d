package dev.pjs.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.Pjs;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.Reassembler;
import dev.pjs.priority.PriorityStrategy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Short ways to make documents and streams and to read them back. */
public final class Streams {
    private Streams() {}

    /** Strategy flat, in the smallest frames. */
    public static Plan flat(String json, String... rules) {
        Pjs.Builder pjs = Pjs.builder().strategy(PriorityStrategy.flat()).frameBytes(1024);
        List.of(rules).forEach(pjs::rule);
        return pjs.build().plan(json.getBytes(UTF_8));
    }

    public static Plan auto(String json, String... rules) {
        return Pjs.of(rules).plan(json.getBytes(UTF_8));
    }

    public static List<String> lines(Iterable<Frame> frames) {
        List<String> lines = new ArrayList<>();
        frames.forEach(frame -> lines.add(frame.toString()));
        return lines;
    }

    public static Reassembler receive(List<String> lines) {
        Reassembler receiver = new Reassembler();
        lines.forEach(line -> receiver.accept(Frame.parse(line)));
        return receiver;
    }

    public static String rebuild(Iterable<Frame> frames) {
        return receive(lines(frames)).document().toString();
    }

    public static String array(int length, IntFunction<Object> element) {
        return IntStream.range(0, length)
                .mapToObj(element)
                .map(String::valueOf)
                .collect(Collectors.joining(",", "[", "]"));
    }

    public static String object(int length, IntFunction<String> member) {
        return IntStream.range(0, length).mapToObj(member).collect(Collectors.joining(",", "{", "}"));
    }
}
