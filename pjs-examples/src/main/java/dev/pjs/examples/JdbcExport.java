package dev.pjs.examples;

import dev.pjs.application.record.RecordCounts;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.NoSuchElementException;
import javax.sql.DataSource;

/** Streams a query of any size, to a file, a stream or a route. With Spring, use {@code JdbcTemplate.queryForStream}. */
public final class JdbcExport {
    private JdbcExport() {}

    /** One row. */
    public record Order(long id, String customer, BigDecimal total, LocalDate placed) {}

    /** All orders. A route can return this as it is. */
    public static Records orders(DataSource database) throws SQLException {
        return Records.of(new Query(database)).schema(Order.class);
    }

    /** Saves the orders, in the format that the file's name ends in. */
    public static RecordCounts save(DataSource database, Path file) throws SQLException, IOException {
        return orders(database).writeTo(file);
    }

    /** Sends the orders as CSV for a European Excel. */
    public static void send(DataSource database, OutputStream out) throws SQLException, IOException {
        orders(database).writeTo(out, RecordFormats.csv().withDelimiter(";").withByteOrderMark(true));
    }

    /** The rows of a query. {@link Records} closes it, whether the export ends, fails or loses its reader. */
    private static final class Query implements Iterator<Order>, AutoCloseable {
        private final Connection connection;
        private final ResultSet rows;
        private boolean fetched;
        private boolean found;

        Query(DataSource database) throws SQLException {
            connection = database.getConnection();
            try {
                // Without both of these, PostgreSQL's driver would load the whole result.
                connection.setAutoCommit(false);
                Statement statement = connection.createStatement();
                statement.setFetchSize(1000);
                rows = statement.executeQuery("SELECT id, customer, total, placed FROM orders ORDER BY id");
            } catch (SQLException failure) {
                connection.close();
                throw failure;
            }
        }

        @Override
        public boolean hasNext() {
            try {
                found = fetched ? found : rows.next();
                fetched = true;
                return found;
            } catch (SQLException failure) {
                throw new IllegalStateException(failure);
            }
        }

        @Override
        public Order next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            try {
                fetched = false;
                return new Order(
                        rows.getLong(1), rows.getString(2), rows.getBigDecimal(3), rows.getObject(4, LocalDate.class));
            } catch (SQLException failure) {
                throw new IllegalStateException(failure);
            }
        }

        @Override
        public void close() throws SQLException {
            connection.close();
        }
    }
}
