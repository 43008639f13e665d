package dev.pjs.infrastructure.record.source;

import dev.pjs.application.record.RecordException;
import dev.pjs.application.record.RecordType;
import dev.pjs.application.record.RecordType.Field;
import dev.pjs.application.record.RecordType.Struct;
import dev.pjs.application.record.Row;
import dev.pjs.document.JsonData.JsonString;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The rows of a result set or of a query, with the schema of their metadata. */
public final class JdbcSource implements RowSource {
    private static final int FETCH_ROWS = 1000;

    private interface Opener {
        ResultSet open(Deque<AutoCloseable> resources) throws SQLException;
    }

    private final Opener opener;

    /** What has to be closed or undone, the latest first. */
    private final Deque<AutoCloseable> resources = new ArrayDeque<>();

    private final Map<String, JdbcColumn> columns = new LinkedHashMap<>();
    private @Nullable ResultSet rows;

    private JdbcSource(Opener opener) {
        this.opener = opener;
    }

    public static JdbcSource of(ResultSet rows) {
        JdbcSource source = new JdbcSource(resources -> {
            if (rows.getFetchSize() == 0) {
                rows.setFetchSize(FETCH_ROWS);
            }
            return rows;
        });
        source.resources.push(rows);
        return source;
    }

    /** The query runs on the thread that first needs its rows or its schema. */
    public static JdbcSource of(DataSource database, String sql, List<@Nullable Object> parameters) {
        return new JdbcSource(resources -> {
            Connection connection = database.getConnection();
            resources.push(connection);
            // Outside a transaction, PostgreSQL's driver ignores the fetch size and loads the whole result.
            if (connection.getAutoCommit()) {
                connection.setAutoCommit(false);
                resources.push(() -> connection.setAutoCommit(true));
                resources.push(connection::rollback);
            }
            PreparedStatement statement = connection.prepareStatement(sql);
            resources.push(statement);
            statement.setFetchSize(FETCH_ROWS);
            for (int i = 0; i < parameters.size(); i++) {
                statement.setObject(i + 1, parameters.get(i));
            }
            ResultSet rows = statement.executeQuery();
            resources.push(rows);
            return rows;
        });
    }

    private ResultSet rows() throws IOException {
        if (rows != null) {
            return rows;
        }
        try {
            ResultSet opened = opener.open(resources);
            ResultSetMetaData metadata = opened.getMetaData();
            for (int i = 1; i <= metadata.getColumnCount(); i++) {
                String label = metadata.getColumnLabel(i);
                if (columns.put(label, JdbcColumn.of(metadata, i)) != null) {
                    throw new RecordException(
                            0, "the query has two columns named " + new JsonString(label) + "; rename one with AS");
                }
            }
            rows = opened;
            return opened;
        } catch (SQLException failure) {
            throw new IOException("the query failed: " + failure.getMessage(), failure);
        }
    }

    @Override
    public RecordType schema() throws IOException {
        rows();
        return new Struct(columns.entrySet().stream()
                .map(column -> new Field(column.getKey(), column.getValue().type()))
                .toList());
    }

    @Override
    public boolean isRepeatable() {
        return false;
    }

    @Override
    public RowCursor open(ReadOptions readOptions) {
        ObjectRow row = new ObjectRow(readOptions);
        return new RowCursor() {
            @Override
            public @Nullable Row next() throws IOException {
                ResultSet result = rows();
                try {
                    return result.next() ? row.next(new ObjectRow.JsonText(json(result))) : null;
                } catch (SQLException failure) {
                    throw new IOException("row " + (row.number() + 1) + ": " + failure.getMessage(), failure);
                }
            }

            @Override
            public boolean isReady() {
                return false;
            }

            @Override
            public void close() throws IOException {
                discard();
            }
        };
    }

    private String json(ResultSet result) throws SQLException {
        StringJoiner json = new StringJoiner(",", "{", "}");
        for (Map.Entry<String, JdbcColumn> column : columns.entrySet()) {
            json.add(new JsonString(column.getKey()) + ":" + column.getValue().json(result));
        }
        return json.toString();
    }

    /** Closes everything, even if something fails to close. */
    @Override
    public void discard() throws IOException {
        IOException failure = null;
        while (!resources.isEmpty()) {
            try {
                resources.pop().close();
            } catch (Exception another) {
                if (failure == null) {
                    failure = new IOException("the query failed to close: " + another.getMessage(), another);
                } else {
                    failure.addSuppressed(another);
                }
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
