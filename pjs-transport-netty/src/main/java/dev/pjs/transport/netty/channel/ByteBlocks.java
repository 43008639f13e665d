package dev.pjs.transport.netty.channel;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A growing buffer made of small arrays. It allocates at most twice its length, and never one large array. */
public final class ByteBlocks {
    private static final int MAX_BLOCK_BYTES = 64 << 10;

    private final List<byte[]> blocks = new ArrayList<>();
    private int length;

    /** The free bytes in the last block. */
    private int room;

    public int length() {
        return length;
    }

    public void add(ByteBuf content) {
        for (int from = content.readerIndex(); from < content.writerIndex(); ) {
            int left = content.writerIndex() - from;
            if (room == 0) {
                room = Math.min(MAX_BLOCK_BYTES, Math.max(left, length));
                blocks.add(new byte[room]);
            }
            byte[] last = blocks.get(blocks.size() - 1);
            int count = Math.min(left, room);
            content.getBytes(from, last, last.length - room, count);
            from += count;
            room -= count;
            length += count;
        }
    }

    public InputStream open() {
        List<InputStream> streams = new ArrayList<>();
        for (int i = 0; i < blocks.size(); i++) {
            byte[] block = blocks.get(i);
            streams.add(new ByteArrayInputStream(block, 0, block.length - (i == blocks.size() - 1 ? room : 0)));
        }
        return new SequenceInputStream(Collections.enumeration(streams)) {
            /** JDK 17's GZIPInputStream stops after the first gzip member unless more input is reported. */
            @Override
            public int available() {
                return 1;
            }
        };
    }

    /** A view of all the bytes, without a copy. */
    public ByteBuf toBuffer() {
        return Unpooled.wrappedBuffer(blocks.toArray(byte[][]::new)).slice(0, length);
    }

    public void clear() {
        blocks.clear();
        length = 0;
        room = 0;
    }
}
