package dev.pjs.transport.netty.server.cli;

import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.document.TextEncoding;
import dev.pjs.frame.Frame;
import dev.pjs.frame.FrameReader;
import dev.pjs.frame.Reassembler;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code pjs decode}: rebuilds a document from saved frames, or from an old version and an update. */
@Command(
        name = "decode",
        description =
                "Turns frames, one a line, into the minified document. Prints nothing if they are truncated or break the protocol.",
        footer = {"", "Example: pjs encode shop.json | pjs decode"})
final class DecodeCommand implements Callable<Integer> {
    private record Decoded(Document document, boolean partial) {}

    @Option(names = "--base", paramLabel = "OLD", description = "The version that the frames are an update of.")
    private @Nullable String base;

    @Option(
            names = "--base-version",
            paramLabel = "VERSION",
            description = "The version that OLD came with, if it has been saved in another spelling.")
    private @Nullable String baseVersion;

    @Spec
    private CommandSpec command;

    @Mixin
    private InputFile input;

    @Override
    public Integer call() throws IOException {
        Reassembler receiver = receiver();
        Decoded decoded = input.read((in, limits) -> decode(in, limits, receiver));
        print(decoded.document, decoded.partial);
        return 0;
    }

    private Reassembler receiver() throws IOException {
        if (base == null && baseVersion != null) {
            throw new ParameterException(command.commandLine(), "--base-version needs --base");
        } else if (base == null) {
            return new Reassembler(input.limits());
        } else if (base.equals("-") && input.isStandardInput()) {
            throw new ParameterException(command.commandLine(), "only one of OLD and FILE can be standard input");
        }
        Document held = InputFile.document(base, input.limits());
        try {
            return new Reassembler(held, baseVersion == null ? held.version() : baseVersion, input.limits());
        } catch (IllegalArgumentException bad) {
            throw new ParameterException(command.commandLine(), bad.getMessage(), bad);
        }
    }

    /** Prints exactly the document's bytes, adding a newline only on a terminal. */
    static void print(Document document, boolean partial) throws IOException {
        if (partial) {
            Console.warn("warning: the stream was cut short on purpose, so this is a part of the document");
        }
        document.writeTo(Console.out());
        Console.print(Console.isTerminal(1) ? "\n" : "");
    }

    private static Decoded decode(InputStream in, Limits limits, Reassembler receiver) throws IOException {
        FrameReader frames = new FrameReader(asUtf8(new BufferedInputStream(in), limits), limits);
        for (Frame frame = frames.read(); frame != null; frame = frames.read()) {
            receiver.accept(frame);
        }
        Document document = receiver.document();
        receiver.failure("").ifPresent(part -> {
            throw part;
        });
        return new Decoded(document, receiver.isPartial());
    }

    /** Transcodes the input if it is not UTF-8: PowerShell's {@code >} saves frames as UTF-16. */
    private static InputStream asUtf8(BufferedInputStream in, Limits limits) throws IOException {
        in.mark(4);
        Charset charset = TextEncoding.of(in.readNBytes(4));
        in.reset();
        if (charset.equals(StandardCharsets.UTF_8)) {
            return in;
        }
        byte[] text = in.readNBytes(limits.maxDocumentBytes() + 1);
        limits.checkSize(text.length);
        try {
            return new ByteArrayInputStream(charset.newDecoder()
                    .decode(ByteBuffer.wrap(text))
                    .toString()
                    .getBytes(StandardCharsets.UTF_8));
        } catch (CharacterCodingException bad) {
            throw new IOException(
                    "expected " + charset + ", as the first bytes suggest, found bytes that are not", bad);
        }
    }
}
