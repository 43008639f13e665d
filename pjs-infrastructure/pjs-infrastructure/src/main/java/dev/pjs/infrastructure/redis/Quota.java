package dev.pjs.infrastructure.redis;

import io.lettuce.core.Range;
import io.lettuce.core.ZRange;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * One limit that all nodes keep to. Each entry has a weight, and is either <em>held</em>, with a time at which it is due
 * to be looked at, or <em>spare</em>, until it lapses or its room is needed.
 *
 * <p>What an entry stands for lies in another slot of a cluster, so the two cannot change in one step. Room is therefore
 * taken first and given back last: a node that dies in between wastes room until the entry is due, and never breaks the
 * limit.
 */
final class Quota {
    private static final Script SCRIPT = new Script("quota");
    private static final int PAGE = 100;

    private final Redis redis;
    private final String name;
    private final String totals;
    private final String held;
    private final String spare;
    private final String[] keys;
    private final long limit;
    private final Consumer<String> delete;

    /** {@code delete} removes what an entry stands for. */
    Quota(Redis redis, Keys names, String name, long limit, Consumer<String> delete) {
        this.redis = redis;
        this.name = name;
        this.keys = names.quota(name);
        this.totals = keys[0];
        this.held = keys[2];
        this.spare = keys[3];
        this.limit = limit;
        this.delete = delete;
    }

    /** Holds a new entry, at the cost of spare ones if need be. Says whether there was room. */
    boolean admit(Object id, long weight, Instant due) {
        List<String> answer = run("admit", id, due.toEpochMilli(), weight, limit);
        answer.subList(1, answer.size()).forEach(delete);
        return answer.get(0).equals("ok");
    }

    /** Makes a held entry due at another time. */
    void postpone(Object id, Instant due) {
        run("postpone", id, due.toEpochMilli());
    }

    /** Makes a held entry spare. */
    void release(Object id, Instant lapses) {
        run("release", id, lapses.toEpochMilli());
    }

    /** Deletes what an entry stands for, and then the entry. */
    void drop(Object id) {
        delete.accept(id.toString());
        run("drop", id);
    }

    /** Drops the spare entries that have lapsed, and gives the first hundred held ones that are due. */
    List<String> due(Instant now) {
        for (List<String> lapsed = until(spare, now); !lapsed.isEmpty(); lapsed = until(spare, now)) {
            lapsed.forEach(this::drop);
        }
        return until(held, now);
    }

    long countNotDue(Instant now) {
        Range<Long> later = Range.from(Range.Boundary.excluding(now.toEpochMilli()), Range.Boundary.unbounded());
        return redis.call(commands -> commands.zcount(held, later));
    }

    long countAdmitted() {
        return Fields.read(redis, totals, "the quota of " + name, "admitted")
                .map(fields -> fields.number("admitted"))
                .orElse(0L);
    }

    private List<String> until(String key, Instant now) {
        Range<Long> passed = Range.from(Range.Boundary.unbounded(), Range.Boundary.including(now.toEpochMilli()));
        return redis
                .call(commands -> commands.zrange(key, ZRange.byScore(passed).limit(0, PAGE)))
                .stream()
                .map(id -> new String(id, StandardCharsets.UTF_8))
                .toList();
    }

    private List<String> run(String operation, Object id, Object... more) {
        List<Object> arguments = new ArrayList<>(List.of(Fields.FORMAT, operation, id));
        arguments.addAll(List.of(more));
        List<String> answer = SCRIPT.run(redis, keys, arguments);
        if (answer.get(0).equals("format")) {
            throw Fields.unknownFormat("the quota of " + name, answer.get(1));
        }
        return answer;
    }
}
