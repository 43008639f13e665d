package dev.pjs.infrastructure.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import io.lettuce.core.codec.Base16;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** A Lua script from this package's resources. Redis runs it atomically, and it returns a list of strings. */
final class LuaScript {
    private final byte[] source;
    private final String digest;

    LuaScript(String name) {
        try (InputStream in = Objects.requireNonNull(LuaScript.class.getResourceAsStream(name + ".lua"))) {
            source = in.readAllBytes();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        digest = Base16.digest(source);
    }

    /** An argument is passed as it is if it is a byte array, and otherwise as its text. */
    List<String> run(RedisConnection redis, String[] keys, List<?> arguments) {
        byte[][] values = arguments.stream()
                .map(value ->
                        value instanceof byte[] bytes ? bytes : value.toString().getBytes(UTF_8))
                .toArray(byte[][]::new);
        List<byte[]> reply = redis.call(commands -> {
            try {
                return commands.evalsha(digest, ScriptOutputType.MULTI, keys, values);
            } catch (RedisNoScriptException firstUse) {
                return commands.eval(source, ScriptOutputType.MULTI, keys, values);
            }
        });
        return reply.stream().map(text -> new String(text, UTF_8)).toList();
    }
}
