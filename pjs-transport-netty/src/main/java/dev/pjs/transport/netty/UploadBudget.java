package dev.pjs.transport.netty;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;

/** The bytes of all request bodies and messages that are held at once. One upload alone is always let in. */
final class UploadBudget {
    /** So is one this small, which the limit on connections bounds well enough. */
    private static final int SMALL = 4096;

    private final Settings settings;
    private long used;

    UploadBudget(Settings settings) {
        this.settings = settings;
    }

    /** One upload's part of the budget, at first nothing. */
    final class Share implements AutoCloseable {
        private long bytes;
        private boolean closed;

        /** Takes more, or throws a 503. */
        void grow(long more) {
            synchronized (UploadBudget.this) {
                if (closed
                        || (used > bytes
                                && used + more > settings.get(Setting.UPLOAD_MEMORY)
                                && bytes + more > SMALL)) {
                    throw Problem.unavailable(
                            settings.refusal(Setting.UPLOAD_MEMORY, "too many bytes are being uploaded at once"));
                }
                bytes += more;
                used += more;
            }
        }

        /** Moves these bytes to a new share, which outlives this one. */
        Share transfer() {
            synchronized (UploadBudget.this) {
                Share successor = new Share();
                successor.bytes = bytes;
                bytes = 0;
                return successor;
            }
        }

        @Override
        public void close() {
            synchronized (UploadBudget.this) {
                used -= bytes;
                bytes = 0;
                closed = true;
            }
        }
    }
}
