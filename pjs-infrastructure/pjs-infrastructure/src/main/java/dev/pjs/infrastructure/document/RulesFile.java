package dev.pjs.infrastructure.document;

import dev.pjs.document.LimitExceededException;
import dev.pjs.document.TextEncoding;
import dev.pjs.internal.Internal;
import dev.pjs.priority.Rule;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A file of rules, one a line, in any Unicode encoding. */
@Internal
public final class RulesFile {
    private static final int MAX_BYTES = 256 << 10;

    private RulesFile() {}

    /**
     * Reads the rules.
     *
     * @throws CharConversionException if the file is in some other encoding
     */
    public static List<Rule> read(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        if (bytes.length > MAX_BYTES) {
            throw new LimitExceededException("the rules file has too many bytes", "fixed", MAX_BYTES);
        }
        ByteBuffer input = ByteBuffer.wrap(bytes);
        try {
            String text = TextEncoding.of(bytes).newDecoder().decode(input).toString();
            return Rule.parseLines(text.startsWith("\uFEFF") ? text.substring(1) : text);
        } catch (CharacterCodingException notUnicode) {
            int line = 1;
            for (int i = 0; i < input.position(); i++) {
                line += bytes[i] == '\n' ? 1 : 0;
            }
            throw new CharConversionException("line " + line + ": the text is not Unicode; save it as UTF-8");
        }
    }
}
