package dev.pjs.application.watch;

import dev.pjs.application.transport.FrameSource;
import java.util.OptionalInt;

/**
 * A stream that is ready to be delivered.
 *
 * @param total for a range of rows, how many there are in all, if that is known before the first frame
 */
public record OpenStream(FrameSource frames, OptionalInt total) {}
