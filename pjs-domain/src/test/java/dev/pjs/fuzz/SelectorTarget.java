package dev.pjs.fuzz;

import static dev.pjs.fuzz.Target.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.Reassembler;
import dev.pjs.priority.InvalidRuleException;
import dev.pjs.priority.JsonPath;
import dev.pjs.priority.Rule;
import dev.pjs.testing.RandomJson;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Rules, one a line, are refused with a position, or read back from their own text and leave a document as it is. */
final class SelectorTarget implements Target {
    private static final Document DOCUMENT = Document.of("""
            {"id":7,"a":[{"a":1,"b":[0,[1,2],{"c":null}]},"text",[],{"id":{"id":[]}}],"":{"0":true,"02":{}},
             "é語":[1,2,3,4,5,6,7,8,9],"x/y~z":{"'":"\\"","\\n":0,"b":{"b":{"b":1.0}}}}""");

    @Override
    public void check(byte[] input) {
        List<Rule> rules;
        try {
            rules = Rule.parseLines(new String(input, UTF_8));
        } catch (InvalidRuleException refused) {
            String message = String.valueOf(refused.getMessage());
            require(message.startsWith("line "), "the error names the line");
            require(message.lines().count() == 1, "the error is one line");
            return;
        }
        for (Rule rule : rules) {
            require(Rule.parse(rule.toString()).equals(rule), "a rule's text gives the same rule");
            require(JsonPath.parse(rule.selector().toString()).equals(rule.selector()), "so does a selector's");
        }
        Reassembler receiver = new Reassembler();
        try {
            Pjs.builder().rules(rules).build().plan(DOCUMENT).forEach(receiver::accept);
        } catch (LimitExceededException tooCostly) {
            return;
        }
        require(receiver.document().bytes().equals(DOCUMENT.bytes()), "the frames rebuild the document");
    }

    @Override
    public Stream<String> seeds() {
        return Stream.concat(
                Stream.of(
                        "# a comment\n\n$.a[0:20].b=high\r\n$..id = critical\n$.*[1:]=0",
                        "$[\"x/y~z\"]['\\'']=low\n$['\\u00e9\\ud83e\\udded\\n']=background\n$.é語[2147483647]=255"),
                LongStream.range(0, 30).mapToObj(seed -> String.join("\n", new RandomJson(seed).rules())));
    }
}
