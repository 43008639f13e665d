package dev.pjs.infrastructure.sample;

import static dev.pjs.infrastructure.sample.SampleData.rows;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A timeline with no rules, to show what the {@code auto} strategy does by itself. */
final class FeedSample {
    private static final int POSTS = 1500;

    private FeedSample() {}

    static byte[] generate() {
        SampleData data = new SampleData(3);
        ObjectNode feed = SampleData.object();
        rows(feed.putArray("posts"), POSTS, (post, i) -> {
            post.put("id", "post-" + data.token())
                    .put("author", "@member" + data.between(1, 400))
                    .put("postedAt", SampleData.secondsAgo(i * 190L + data.between(0, 180)))
                    .put("text", data.sentence(8, 45))
                    .put("likes", data.between(0, 900));
            rows(
                    post.putArray("comments"),
                    data.between(0, 4),
                    (comment, k) -> comment.put("author", "@member" + data.between(1, 400))
                            .put("text", data.sentence(3, 20)));
        });
        rows(
                feed.putArray("analytics"),
                POSTS,
                (row, i) -> row.put("post", i)
                        .put("impressions", data.between(100, 90_000))
                        .put("clickRate", data.cents(0, 30)));
        feed.put("title", "Community feed").put("total", POSTS).put("nextCursor", data.token());
        return SampleData.bytes(feed);
    }
}
