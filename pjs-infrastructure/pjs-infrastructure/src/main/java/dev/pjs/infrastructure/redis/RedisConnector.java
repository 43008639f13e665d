package dev.pjs.infrastructure.redis;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.MaintNotificationsConfig;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.api.StatefulConnection;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.cluster.ClusterClientOptions;
import io.lettuce.core.cluster.RedisClusterClient;
import io.lettuce.core.cluster.api.StatefulRedisClusterConnection;
import io.lettuce.core.cluster.api.sync.RedisClusterCommands;
import io.lettuce.core.cluster.models.partitions.RedisClusterNode;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.codec.RedisCodec;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.pubsub.StatefulRedisPubSubConnection;
import io.lettuce.core.resource.ClientResources;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Opens connections to a single server or to a cluster, whichever the address turns out to be. They never reconnect by
 * themselves, because Lettuce would then send unanswered commands a second time. Used by one thread.
 */
final class RedisConnector implements AutoCloseable {
    private static final RedisCodec<String, byte[]> CODEC = RedisCodec.of(StringCodec.UTF8, ByteArrayCodec.INSTANCE);

    /** A handshake is several round trips, and the first one also loads classes. */
    private static final int CONNECT_TIMEOUT_FACTOR = 3;

    /** An open connection. {@code ping} throws unless every server that holds keys answers. */
    record OpenConnection(
            StatefulConnection<?, ?> connection, RedisClusterCommands<String, byte[]> commands, Runnable ping) {}

    private final Duration timeout;
    private final RedisURI uri;
    private final ClientOptions options;
    private final ClientResources resources;
    private final RedisClient single;

    /** Kept across outages, because it knows the other cluster nodes in case the configured one is gone. */
    private @Nullable RedisClusterClient cluster;

    RedisConnector(RedisAddress address, Settings settings) {
        timeout = settings.get(Setting.REDIS_TIMEOUT);
        Duration toConnect = timeout.multipliedBy(CONNECT_TIMEOUT_FACTOR);
        uri = address.toUri(toConnect);
        options = ClientOptions.builder()
                .autoReconnect(false)
                .maintNotificationsConfig(MaintNotificationsConfig.disabled())
                .socketOptions(SocketOptions.builder().connectTimeout(toConnect).build())
                .sslOptions(TlsOptions.of(settings, address, toConnect))
                .build();
        resources = ClientResources.builder()
                .ioThreadPoolSize(2)
                .computationThreadPoolSize(2)
                .build();
        single = RedisClient.create(resources, uri);
        single.setOptions(options);
    }

    OpenConnection open() {
        if (cluster == null) {
            StatefulRedisConnection<String, byte[]> connection = single.connect(CODEC);
            connection.setTimeout(timeout);
            if (!isClusterMember(connection)) {
                return new OpenConnection(connection, connection.sync(), connection.sync()::ping);
            }
            connection.close();
            cluster = RedisClusterClient.create(resources, uri);
            cluster.setOptions(ClusterClientOptions.builder(options).build());
        }
        cluster.refreshPartitions();
        StatefulRedisClusterConnection<String, byte[]> connection = cluster.connect(CODEC);
        connection.setTimeout(timeout);
        return new OpenConnection(connection, connection.sync(), () -> pingPrimaries(connection));
    }

    StatefulRedisPubSubConnection<String, String> openPubSub() {
        StatefulRedisPubSubConnection<String, String> connection =
                cluster != null ? cluster.connectPubSub() : single.connectPubSub();
        connection.setTimeout(timeout);
        return connection;
    }

    boolean isCluster() {
        return cluster != null;
    }

    @Override
    public void close() {
        if (cluster != null) {
            cluster.shutdown(Duration.ZERO, timeout);
        }
        single.shutdown(Duration.ZERO, timeout);
        Object unused = resources.shutdown(0, timeout.toMillis(), TimeUnit.MILLISECONDS);
    }

    private static boolean isClusterMember(StatefulRedisConnection<String, byte[]> connection) {
        try {
            connection.sync().clusterInfo();
            return true;
        } catch (RedisCommandExecutionException notSupported) {
            return false;
        } catch (RuntimeException failure) {
            connection.close();
            throw failure;
        }
    }

    private static void pingPrimaries(StatefulRedisClusterConnection<String, byte[]> connection) {
        for (RedisClusterNode member : connection.getPartitions()) {
            if (!member.hasNoSlots()) {
                // By address, which gives the connection that commands for its slots use.
                RedisURI at = member.getUri();
                connection.getConnection(at.getHost(), at.getPort()).sync().ping();
            }
        }
    }
}
