package dev.pjs.infrastructure.document;

import static dev.pjs.infrastructure.document.Invention.rows;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A timeline with no rules, to show what the {@code auto} strategy does by itself. */
final class FeedSample {
    private static final int POSTS = 1500;

    private FeedSample() {}

    static byte[] generate() {
        Invention any = new Invention(3);
        ObjectNode feed = Invention.object();
        rows(feed.putArray("posts"), POSTS, (post, i) -> {
            post.put("id", "post-" + any.token())
                    .put("author", "@member" + any.between(1, 400))
                    .put("postedAt", Invention.secondsAgo(i * 190L + any.between(0, 180)))
                    .put("text", any.sentence(8, 45))
                    .put("likes", any.between(0, 900));
            rows(
                    post.putArray("comments"),
                    any.between(0, 4),
                    (comment, k) -> comment.put("author", "@member" + any.between(1, 400))
                            .put("text", any.sentence(3, 20)));
        });
        rows(
                feed.putArray("analytics"),
                POSTS,
                (row, i) -> row.put("post", i)
                        .put("impressions", any.between(100, 90_000))
                        .put("clickRate", any.cents(0, 30)));
        feed.put("title", "Community feed").put("total", POSTS).put("nextCursor", any.token());
        return Invention.bytes(feed);
    }
}
