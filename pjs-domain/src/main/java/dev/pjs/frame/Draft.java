package dev.pjs.frame;

import dev.pjs.document.Document;
import dev.pjs.document.JsonPointer;
import dev.pjs.document.LimitExceededException;
import dev.pjs.document.Limits;
import dev.pjs.frame.late.DraftContent;
import dev.pjs.frame.late.LateValue;
import dev.pjs.internal.Internal;
import dev.pjs.priority.PriorityStrategy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * JSON of which some values come later. Each has a {@code null} in its place, which is not sent. Immutable.
 *
 * <pre>{@code
 * Draft page = Draft.of("{\"title\":\"Sales\",\"orders\":null}")
 *         .with("/orders", Late.value(ordersAsJson, Draft::of));
 *
 * pjs.stream(page).writeTo(out);
 * }</pre>
 */
public final class Draft {
    private final DraftContent content;

    private Draft(DraftContent content) {
        this.content = content;
    }

    /** A draft in which nothing is late yet. Of duplicate names, the first position and the last value count (D4). */
    public static Draft of(Document json) {
        return new Draft(DraftContent.of(json));
    }

    /** As {@link #of(Document)}, after {@link Document#of(byte[])}. */
    public static Draft of(byte[] json) {
        return of(Document.of(json));
    }

    /** As {@link #of(Document)}, after {@link Document#of(String)}. */
    public static Draft of(String json) {
        return of(Document.of(json));
    }

    /**
     * This draft with a late value at a JSON Pointer.
     *
     * @throws IllegalArgumentException unless the JSON has {@code null} there, and no other late value
     */
    public Draft with(String pointer, Late value) {
        return with(Map.of(JsonPointer.of(pointer), value));
    }

    /** As {@link #with(String, Late)}, for any number of values in one pass. */
    public Draft with(Map<JsonPointer, Late> values) {
        Map<JsonPointer, LateValue> unwrapped = new LinkedHashMap<>();
        values.forEach((pointer, late) -> unwrapped.put(pointer, late.definition()));
        return new Draft(content.with(unwrapped));
    }

    /** This draft with priorities of its own. They win over the stream's strategy, and lose to its rules. */
    public Draft ranked(PriorityStrategy own) {
        return new Draft(content.ranked(own));
    }

    /** The document, if nothing in it is late. Such a draft can be planned as well as streamed. */
    public Optional<Document> whole() {
        return content.lateEntries().isEmpty() ? Optional.of(content.document()) : Optional.empty();
    }

    /** The JSON that is at hand, with {@code null} in the place of each late value. */
    @Internal
    public Document ready() {
        return content.document();
    }

    /**
     * Waits for the late values, and gives the whole document. {@link LiveStream#gather} does so without a waiting thread,
     * and with limits and a timeout of your own.
     *
     * @throws PartFailedException as soon as a late value fails, with its cause. The others are cancelled.
     * @throws LimitExceededException if the whole exceeds {@link Limits#DEFAULT}
     * @throws InterruptedException after cancelling the late values
     */
    public Document gather() throws InterruptedException {
        if (content.lateEntries().isEmpty()) {
            return content.document();
        }
        BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
        try (LiveStream stream = LiveStream.of(
                this, List.of(), PriorityStrategy.flat(), Plan.DEFAULT_FRAME_BYTES, Encoding.PLAIN, Limits.DEFAULT)) {
            CompletableFuture<Document> whole = stream.gather(tasks::add);
            while (!whole.isDone()) {
                tasks.take().run();
            }
            return whole.join();
        } catch (CompletionException wrapped) {
            throw wrapped.getCause() instanceof RuntimeException failure ? failure : wrapped;
        }
    }

    DraftContent content() {
        return content;
    }
}
