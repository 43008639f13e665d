package dev.pjs.transport.netty.access;

import dev.pjs.application.request.Problem;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.transport.netty.http.Response;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;

/**
 * The names by which the server may be addressed. This stops DNS rebinding, in which a web page points its own domain at
 * 127.0.0.1, and can then read a local server as if it were the page's own origin.
 */
final class HostPolicy {
    private final List<String> listed;
    private final String ownHost;
    private final boolean onLoopback;

    HostPolicy(Settings settings) {
        this.listed = settings.get(Setting.ALLOWED_HOSTS);
        this.ownHost = settings.get(Setting.HOST).toLowerCase(Locale.ROOT);
        InetSocketAddress address = new InetSocketAddress(ownHost, 0);
        this.onLoopback = !address.isUnresolved() && address.getAddress().isLoopbackAddress();
    }

    /**
     * Whether the request's {@code Host} is refused. With no names listed, it is checked only where nothing but the
     * loopback address protects the server.
     */
    boolean isDisallowed(HttpHeaders request, boolean guardedByKeys) {
        if (listed.isEmpty() && (guardedByKeys || !onLoopback)) {
            return false;
        }
        String name = withoutPort(request.get("Host", "")).toLowerCase(Locale.ROOT);
        String relative = name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
        return !isLocal(name, relative) && listed.stream().noneMatch(pattern -> matches(relative, pattern));
    }

    static Response refusal() {
        return Response.problem(new Problem(
                403,
                "host_not_allowed",
                "the name in this request's Host header is neither local nor listed in allowed_hosts"));
    }

    /** Whether it is an address, or a name that nobody can register in the public DNS. */
    private boolean isLocal(String name, String relative) {
        return name.indexOf('.') < 0
                || NetUtil.isValidIpV4Address(name)
                || NetUtil.isValidIpV6Address(name)
                || relative.equals("localhost")
                || relative.endsWith(".localhost")
                || relative.equals(ownHost);
    }

    private static boolean matches(String name, String pattern) {
        return pattern.startsWith("*") ? name.endsWith(pattern.substring(1)) : name.equals(pattern);
    }

    private static String withoutPort(String host) {
        int colon = host.lastIndexOf(':');
        return colon > host.lastIndexOf(']') ? host.substring(0, colon) : host;
    }
}
