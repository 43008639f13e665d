package dev.pjs.examples;

import dev.pjs.application.record.RecordCounts;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import javax.sql.DataSource;

/** Streams a query of any size, to a file, a stream or a route.  */
public final class JdbcExport {
    private JdbcExport() {}

    /** One row. */
    public record Order(long id, String customer, BigDecimal total, LocalDate placed) {}

    /** All orders. A route can return this as it is. */
    public static Records orders(DataSource database) throws SQLException {
        return Records.of(database, "SELECT id, customer, total, placed FROM orders ORDER BY id");
    }

    /** Saves the orders, in the format that the file's name ends in. */
    public static RecordCounts save(DataSource database, Path file) throws SQLException, IOException {
        return orders(database).writeTo(file);
    }

    /** Sends the orders as CSV for a European Excel. */
    public static void send(DataSource database, OutputStream out) throws SQLException, IOException {
        orders(database).writeTo(out, RecordFormats.csv().withDelimiter(";").withByteOrderMark(true));
    }
}
