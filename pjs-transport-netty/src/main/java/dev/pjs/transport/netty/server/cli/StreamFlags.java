package dev.pjs.transport.netty.server.cli;

import dev.pjs.document.Excerpt;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Plan;
import dev.pjs.infrastructure.client.PjsRequest;
import dev.pjs.infrastructure.document.RulesFile;
import dev.pjs.priority.Priority;
import dev.pjs.priority.PriorityStrategy;
import dev.pjs.priority.Rule;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The flags that control how a document is split into frames. */
final class StreamFlags {
    @Option(
            names = "--rule",
            paramLabel = "SELECTOR=PRIORITY",
            description = {
                "Gives values a priority; repeatable, and the last that matches wins.",
                "Selectors: $ .name ['any name'] [3] [0:20] [20:] [*] .* ..name",
                "Priorities: 0 to 255, critical, high, medium, low, background"
            })
    private List<String> ruleTexts = new ArrayList<>();

    @Option(
            names = "--rules",
            paramLabel = "FILE",
            description = "Reads rules from a file, one a line. They come before --rule.")
    private @Nullable Path rulesFile;

    @Option(names = "--strategy", paramLabel = "auto|flat", description = "For what no rule covers. Default: auto.")
    private String strategy = "auto";

    @Option(
            names = "--frame-bytes",
            paramLabel = "N",
            description = "The most data in a frame, 1024 to 1048576. Default: 16384.")
    private int frameBytes = Plan.DEFAULT_FRAME_BYTES;

    @Option(names = "--min-priority", paramLabel = "P", description = "Leaves out what is below this priority.")
    private String minPriority = "0";

    @Option(names = "--max-frames", paramLabel = "N", description = "Stops after this many patches.")
    private int maxFrames = Integer.MAX_VALUE;

    @Option(
            names = "--encoding",
            paramLabel = "plain|packed|json-patch",
            description = "How a patch is written; packed is shorter, json-patch is RFC 6902. Default: plain.")
    private String encoding = "plain";

    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    /** The parsed and validated flags. */
    record Options(
            List<Rule> rules,
            PriorityStrategy strategy,
            int frameBytes,
            Encoding encoding,
            Priority minPriority,
            int maxFrames) {

        /** Plans a document or a part of one, and prints a warning for each rule that selects nothing. */
        Plan plan(Excerpt excerpt) {
            Plan plan = MemoryGuard.plan(excerpt, rules, () -> Plan.of(excerpt, rules, strategy, frameBytes, encoding));
            String where = excerpt.part().isWhole() ? "" : " in this part";
            plan.unusedRules().forEach(rule -> Console.warn("warning: the rule " + rule + " selects nothing" + where));
            return plan.minPriority(minPriority).maxPatches(maxFrames);
        }
    }

    /** Passes on only the flags that were given, since a server may have defaults of its own. */
    void addTo(PjsRequest.Builder request) throws IOException {
        Options options = check();
        if (options.encoding == Encoding.JSON_PATCH) {
            throw new IllegalArgumentException("encoding: '" + encoding
                    + "' (expected plain or packed, since this command rebuilds the document)");
        }
        options.rules.forEach(rule -> request.rule(rule.toString()));
        ParseResult given = command.commandLine().getParseResult();
        if (given.hasMatchedOption("--strategy")) {
            request.strategy(strategy);
        }
        if (given.hasMatchedOption("--frame-bytes")) {
            request.frameBytes(frameBytes);
        }
        if (options.encoding == Encoding.PACKED) {
            request.packed();
        }
        if (given.hasMatchedOption("--min-priority")) {
            request.minPriority(options.minPriority);
        }
        if (given.hasMatchedOption("--max-frames")) {
            request.maxFrames(maxFrames);
        }
    }

    /** Validates the flags. Commands call this first, so that a usage error is reported without waiting for input. */
    Options check() throws IOException {
        List<Rule> rules = new ArrayList<>();
        try {
            rules.addAll(rulesFile == null ? List.of() : RulesFile.read(rulesFile));
        } catch (IllegalArgumentException | CharConversionException bad) {
            throw new IOException(rulesFile + ": " + bad.getMessage(), bad);
        }
        try {
            ruleTexts.forEach(text -> rules.add(Rule.parse(text)));
            if (maxFrames < 0) {
                throw new IllegalArgumentException("max_frames: " + maxFrames + " (expected 0 or more)");
            }
            return new Options(
                    rules,
                    PriorityStrategy.named(strategy),
                    Plan.checkFrameBytes(frameBytes),
                    Encoding.named(encoding),
                    Priority.parse(minPriority),
                    maxFrames);
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
        }
    }
}
