package dev.pjs.bench.updates;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.luben.zstd.ZstdCompressCtx;
import dev.pjs.Pjs;
import dev.pjs.document.Document;
import dev.pjs.document.Limits;
import dev.pjs.frame.Encoding;
import dev.pjs.frame.Reassembler;
import dev.pjs.frame.Update;
import io.fabric8.zjsonpatch.DiffFlags;
import io.fabric8.zjsonpatch.JsonDiff;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** Two versions of a document, and what each contender sends from one to the other. */
final class VersionPair {
    private static final ObjectMapper JACKSON = new ObjectMapper();

    final String name;
    final byte[] before;
    final byte[] after;

    VersionPair(String name, String before, String after) {
        this.name = name;
        this.before = before.getBytes(UTF_8);
        this.after = after.getBytes(UTF_8);
    }

    /** The {@code 1.json} and {@code 2.json} of each folder in this one. */
    static List<VersionPair> readAll(Path folder) throws IOException {
        List<VersionPair> pairs = new ArrayList<>();
        try (Stream<Path> folders = Files.list(folder)) {
            for (Path one : folders.filter(Files::isDirectory).sorted().toList()) {
                String before = Files.readString(one.resolve("1.json"));
                pairs.add(
                        new VersionPair(one.getFileName().toString(), before, Files.readString(one.resolve("2.json"))));
            }
        }
        return pairs;
    }

    /** From the two texts: this indexes and hashes both. */
    Update update(Encoding encoding) {
        return Pjs.builder().encoding(encoding).build().update(Document.of(before), Document.of(after));
    }

    byte[] frames(Encoding encoding) throws IOException {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        update(encoding).writeTo(frames);
        return frames.toByteArray();
    }

    /** Throws unless the update gives exactly the new version. */
    void verify(Encoding encoding) {
        Document base = Document.of(before);
        Reassembler receiver = new Reassembler(base, base.version(), Limits.DEFAULT);
        update(encoding).forEach(receiver::accept);
        if (!receiver.document().bytes().equals(Document.of(after).bytes())) {
            throw new IllegalStateException("the update of '" + name + "' gives another document");
        }
    }

    /** Without the search for moves and copies, which is zjsonpatch at its fastest. */
    JsonNode jsonPatch() throws IOException {
        return JsonDiff.asJson(
                JACKSON.readTree(before), JACKSON.readTree(after), DiffFlags.dontNormalizeOpIntoMoveAndCopy());
    }

    /** With the old version as the dictionary. */
    byte[] zstd(int level) {
        try (ZstdCompressCtx zstd = new ZstdCompressCtx()) {
            int windowBits = Integer.SIZE - Integer.numberOfLeadingZeros(before.length + after.length);
            return zstd.setLevel(level)
                    .setWindowLog(Math.max(10, windowBits))
                    .setChecksum(true)
                    .loadDict(before)
                    .compress(after);
        }
    }

    static int gzipped(byte[] bytes) throws IOException {
        ByteArrayOutputStream compressed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(compressed)) {
            out.write(bytes);
        }
        return compressed.size();
    }
}
