package dev.pjs.infrastructure.redis;

import io.lettuce.core.Range;
import io.lettuce.core.ZRange;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A limit on total weight that all nodes share. An entry stands for some stored data, and is in one of two sets. A
 * <em>held</em> entry cannot be evicted, and has a time at which it is due to be checked. A <em>spare</em> entry stays
 * until it expires or its room is needed.
 *
 * <p>In a cluster the data is in another slot than the quota, so the two cannot change atomically. Room is therefore
 * reserved before the data is written, and freed after it is deleted. A node that dies in between wastes room until the
 * entry is due, but never exceeds the limit.
 */
final class SharedQuota {
    private static final LuaScript SCRIPT = new LuaScript("quota");
    private static final int PAGE_SIZE = 100;
    private static final int EVICTED_AT_ONCE = 4;

    private final RedisConnection redis;
    private final String name;
    private final String totals;
    private final String held;
    private final String spare;
    private final String[] keys;
    private final long limit;
    private final Consumer<String> delete;

    /** {@code delete} removes the data of the entry with a given id. */
    SharedQuota(RedisConnection redis, RedisKeys names, String name, long limit, Consumer<String> delete) {
        this.redis = redis;
        this.name = name;
        this.keys = names.quota(name);
        this.totals = keys[0];
        this.held = keys[2];
        this.spare = keys[3];
        this.limit = limit;
        this.delete = delete;
    }

    /** Adds a held entry, evicting spare ones if necessary. Returns whether there was room. */
    boolean admit(Object id, long weight, Instant due) {
        List<String> reply = run("admit", id, due.toEpochMilli(), weight, limit);
        reply.subList(1, reply.size()).forEach(delete);
        return reply.get(0).equals("ok");
    }

    /** Makes a held entry due at another time. */
    void postpone(Object id, Instant due) {
        run("postpone", id, due.toEpochMilli());
    }

    /** Makes a held entry spare. */
    void release(Object id, Instant expiresAt) {
        run("release", id, expiresAt.toEpochMilli());
    }

    /** Deletes an entry's data, and then the entry. */
    void drop(Object id) {
        delete.accept(id.toString());
        run("drop", id);
    }

    /** Drops the spare entries that expire first, a few at a time. Returns whether there were any. */
    boolean evictSpare() {
        List<byte[]> first = redis.call(commands -> commands.zrange(spare, 0, EVICTED_AT_ONCE - 1));
        first.forEach(id -> drop(new String(id, StandardCharsets.UTF_8)));
        return !first.isEmpty();
    }

    /** Drops the spare entries that have expired, and returns the first page of held ones that are due. */
    List<String> due(Instant now) {
        for (List<String> expired = until(spare, now); !expired.isEmpty(); expired = until(spare, now)) {
            expired.forEach(this::drop);
        }
        return until(held, now);
    }

    long countNotDue(Instant now) {
        Range<Long> later = Range.from(Range.Boundary.excluding(now.toEpochMilli()), Range.Boundary.unbounded());
        return redis.call(commands -> commands.zcount(held, later));
    }

    long countAdmitted() {
        return StoredHash.read(redis, totals, "the quota of " + name, "admitted")
                .map(fields -> fields.number("admitted"))
                .orElse(0L);
    }

    private List<String> until(String key, Instant now) {
        Range<Long> passed = Range.from(Range.Boundary.unbounded(), Range.Boundary.including(now.toEpochMilli()));
        return redis
                .call(commands -> commands.zrange(key, ZRange.byScore(passed).limit(0, PAGE_SIZE)))
                .stream()
                .map(id -> new String(id, StandardCharsets.UTF_8))
                .toList();
    }

    private List<String> run(String operation, Object id, Object... more) {
        List<Object> arguments = new ArrayList<>(List.of(StoredHash.FORMAT, operation, id));
        arguments.addAll(List.of(more));
        List<String> reply = SCRIPT.run(redis, keys, arguments);
        if (reply.get(0).equals("format")) {
            throw StoredHash.unknownFormat("the quota of " + name, reply.get(1));
        }
        return reply;
    }
}
