package dev.pjs.bench;

import com.google.errorprone.annotations.FormatMethod;
import dev.pjs.application.request.Json;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Speeds and ratios from the times of {@link EngineBenchmark}: medians over rounds, geometric means over documents. */
final class EngineReport {
    record Subject(String name, int bytes, boolean hasRules) {}

    private record Ratio(String name, Contender ours, Contender peer) {}

    private static final List<Ratio> RATIOS = List.of(
            new Ratio("index_vs_jackson_tree", Contender.INDEX, Contender.JACKSON_TREE),
            new Ratio("index_vs_simdjson_java", Contender.INDEX, Contender.SIMDJSON_JAVA),
            new Ratio("first_patch_vs_jackson_tree", Contender.FIRST_PATCH, Contender.JACKSON_TREE),
            new Ratio("encode_vs_jackson_roundtrip", Contender.ENCODE, Contender.JACKSON_ROUNDTRIP),
            new Ratio("encode_with_rules_vs_jackson_roundtrip", Contender.ENCODE_RULES, Contender.JACKSON_ROUNDTRIP));

    private final List<Subject> subjects;
    private final List<Contender> contenders;
    private final double[] nanos;

    EngineReport(List<Subject> subjects, List<Contender> contenders, double[] nanos) {
        this.subjects = subjects;
        this.contenders = contenders;
        this.nanos = nanos.clone();
    }

    String toJson(String scanner) throws IOException {
        Json ratios = Json.object();
        measuredRatios().forEach(ratio -> ratios.with(ratio.name, Math.round(100 * valueOf(ratio)) / 100.0));
        Json speeds = Json.object();
        for (Contender contender : contenders) {
            Json each = Json.object();
            for (int subject = 0; subject < subjects.size(); subject++) {
                each.with(subjects.get(subject).name, Math.round(megabytesPerSecond(contender, subject)));
            }
            speeds.with(contender.name().toLowerCase(Locale.ROOT), each);
        }
        return Json.object()
                .with("jdk", Machine.jdk())
                .with("cpu", Machine.cpu())
                .with("scanner", scanner)
                .with("ratios", ratios)
                .with("megabytes_a_second", speeds)
                .toString();
    }

    String toTable(String scanner) throws IOException {
        StringBuilder text =
                new StringBuilder("JDK " + Machine.jdk() + "; " + Machine.cpu() + "; scanner " + scanner + "\n\n");
        text.append(format("%-32s%8s", "MB/s", "mean"));
        subjects.forEach(subject -> text.append(format("%15.13s", subject.name.replace(".json", ""))));
        for (Contender contender : contenders) {
            text.append(
                    format("%n%-32s%8.0f", contender.label, mean(subject -> megabytesPerSecond(contender, subject))));
            for (int subject = 0; subject < subjects.size(); subject++) {
                boolean noRules = contender == Contender.ENCODE_RULES && !subjects.get(subject).hasRules;
                text.append(format(
                        "%15s", Math.round(megabytesPerSecond(contender, subject)) + (noRules ? " (none)" : "")));
            }
        }
        text.append('\n');
        measuredRatios().forEach(ratio -> text.append(format("%n%-40s%5.2fx", ratio.name, valueOf(ratio))));
        return text.toString();
    }

    private List<Ratio> measuredRatios() {
        return RATIOS.stream()
                .filter(ratio -> contenders.containsAll(List.of(ratio.ours, ratio.peer)))
                .toList();
    }

    private double valueOf(Ratio ratio) {
        return mean(subject -> megabytesPerSecond(ratio.ours, subject) / megabytesPerSecond(ratio.peer, subject));
    }

    private double mean(IntToDoubleFunction ofSubject) {
        return Math.exp(IntStream.range(0, subjects.size())
                .mapToDouble(ofSubject)
                .map(Math::log)
                .average()
                .orElseThrow());
    }

    private double megabytesPerSecond(Contender contender, int subject) {
        int round = subjects.size() * contenders.size();
        double[] times = IntStream.iterate(
                        subject * contenders.size() + contenders.indexOf(contender),
                        i -> i < nanos.length,
                        i -> i + round)
                .mapToDouble(i -> nanos[i])
                .sorted()
                .toArray();
        return 1000.0 * subjects.get(subject).bytes / times[times.length / 2];
    }

    @FormatMethod
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
