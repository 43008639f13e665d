package dev.pjs.infrastructure.client;

import dev.pjs.document.LimitExceededException;
import dev.pjs.frame.ProtocolException;
import dev.pjs.frame.StreamFailedException;
import dev.pjs.infrastructure.client.PjsException.Kind;
import java.io.IOException;
import java.net.ConnectException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.Set;
import java.util.zip.ZipException;

/** Converts any exception to a {@link PjsException} of the right kind, and says whether a retry could help. */
final class ErrorClassifier {
    private static final Set<Integer> RETRYABLE_STATUSES = Set.of(408, 429, 502, 503, 504);
    private static final Set<String> RETRYABLE_CODES = Set.of("unavailable", "rate_limited");
    private static final Set<String> FINAL_WATCH_CODES = Set.of("not_found", "topic_ended");

    private ErrorClassifier() {}

    static PjsException of(Throwable thrown) {
        if (thrown instanceof PjsException typed) {
            return typed;
        } else if (thrown instanceof IOException && thrown.getCause() instanceof PjsException typed) {
            return typed;
        } else if (thrown instanceof StreamFailedException part) {
            return PjsException.serverError(part.code(), reason(part));
        } else if (thrown instanceof ProtocolException) {
            return new PjsException(Kind.PROTOCOL, reason(thrown), thrown);
        } else if (thrown instanceof ZipException) {
            return new PjsException(Kind.PROTOCOL, "the answer is not valid gzip: " + reason(thrown), thrown);
        } else if (thrown instanceof LimitExceededException) {
            return new PjsException(Kind.LIMIT, reason(thrown), thrown);
        } else if (thrown instanceof OutOfMemoryError) {
            return new PjsException(Kind.LIMIT, "out of memory; give Java more, as with -Xmx4g", thrown);
        } else if (thrown instanceof ConnectException) {
            boolean unknown = hasCause(thrown, UnresolvedAddressException.class);
            return new PjsException(Kind.NETWORK, unknown ? "unknown host" : "could not connect", thrown);
        } else if (thrown instanceof IOException) {
            return new PjsException(Kind.NETWORK, "the connection failed: " + reason(thrown), thrown);
        }
        return new PjsException(Kind.ABORTED, "the load failed: " + thrown, thrown);
    }

    static boolean isRetryable(PjsException failure) {
        return switch (failure.kind()) {
            case TIMEOUT, TRUNCATED -> true;
            case NETWORK -> !hasCause(failure, CertificateException.class);
            case HTTP -> RETRYABLE_STATUSES.contains(failure.status().orElse(0));
            case SERVER -> RETRYABLE_CODES.contains(failure.code().orElse(""));
            default -> false;
        };
    }

    /**
     * Whether a watch reconnects after a failure.
     *
     * @param wasAccepted whether this connection has brought a version. A server then ends it for many reasons, such as
     *     a token that has expired, and refuses the next request if the reason lasts.
     */
    static boolean isRetryableInWatch(PjsException failure, boolean wasAccepted) {
        String code = failure.code().orElse("");
        return isRetryable(failure)
                || failure.status().orElse(0) == 500
                || (failure.kind() == Kind.SERVER
                        && (code.equals("internal") || (wasAccepted && !FINAL_WATCH_CODES.contains(code))));
    }

    private static boolean hasCause(Throwable thrown, Class<? extends Throwable> kind) {
        return kind.isInstance(thrown) || (thrown.getCause() != null && hasCause(thrown.getCause(), kind));
    }

    private static String reason(Throwable thrown) {
        return thrown.getMessage() == null ? thrown.getClass().getSimpleName() : thrown.getMessage();
    }
}
