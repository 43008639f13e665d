package dev.pjs.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The bytes that another JVM holds: on its heap after a full collection, and in direct buffers. */
record MemoryFootprint(long heap, long direct) {
    /** What that JVM has to be started with. */
    static final String FLAG = "-XX:NativeMemoryTracking=summary";

    static MemoryFootprint of(ProcessHandle jvm) throws IOException {
        return new MemoryFootprint(
                jcmd(jvm, "GC.class_histogram", "Total\\s+\\d+\\s+(\\d+)"),
                jcmd(jvm, "VM.native_memory", "Other \\(reserved=\\d+KB, committed=(\\d+)KB") << 10);
    }

    private static long jcmd(ProcessHandle jvm, String command, String pattern) throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process process = new ProcessBuilder(jcmd, Long.toString(jvm.pid()), command)
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        Matcher figure = Pattern.compile(pattern).matcher(output);
        if (!figure.find()) {
            throw new IOException("jcmd " + command + " said: " + output.strip());
        }
        return Long.parseLong(figure.group(1));
    }
}
