package dev.pjs.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.examples.JdbcExport.Order;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import dev.pjs.testing.Needs;
import dev.pjs.transport.netty.Routes;
import dev.pjs.transport.netty.server.PjsServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Pattern;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordsTest {
    private final JdbcDataSource database = new JdbcDataSource();
    private Connection keeper;

    @TempDir
    Path folder;

    @BeforeEach
    void fill() throws SQLException {
        database.setURL("jdbc:h2:mem:shop;DATABASE_TO_LOWER=TRUE");
        keeper = database.getConnection();
        keeper.createStatement().execute("""
                CREATE TABLE orders (id BIGINT PRIMARY KEY, customer VARCHAR, total NUMERIC(9, 2), placed DATE)
                AS SELECT x, 'Zoë ' || x, 19.90, DATE '2026-01-31' FROM SYSTEM_RANGE(1, 5000) AS r(x)""");
    }

    @AfterEach
    void everyConnectionHasBeenClosed() throws SQLException {
        try (Connection last = keeper;
                ResultSet sessions =
                        last.createStatement().executeQuery("SELECT COUNT(*) FROM INFORMATION_SCHEMA.SESSIONS")) {
            assertThat(sessions.next()).isTrue();
            assertThat(sessions.getInt(1)).isEqualTo(1);
        }
    }

    @Test
    void aQueryStreamsToAFileAndToAStream() throws Exception {
        ByteArrayOutputStream out = new ByteArrayOutputStream();

        JdbcExport.send(database, out);

        assertThat(out.toString(UTF_8))
                .startsWith("\uFEFFid;customer;total;placed\r\n1;Zoë 1;19.90;2026-01-31\r\n")
                .hasLineCount(5001);
        assertThat(JdbcExport.save(database, folder.resolve("orders.ndjson.gz")).items())
                .isEqualTo(5000);
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        assertThatThrownBy(() -> JdbcExport.send(database, closed)).isInstanceOf(IOException.class);
    }

    @Test
    void aQueryStreamsFromARouteToTheClient() throws Exception {
        ObjectMapper mapper = new ObjectMapper();
        Routes routes = Routes.of(PjsMapper.of(mapper)).get("/orders", call -> JdbcExport.orders(database));
        try (PjsServer server = PjsServer.start(
                Settings.DEFAULTS.with(Setting.PORT, "0").with(Setting.SHUTDOWN_GRACE, "50ms"), routes)) {
            assertThat(RecordSnippets.turnover(server.uri().resolve("/orders"))).isEqualTo("99500.00");
        }
    }

    @Test
    void theSnippetsWork() throws IOException {
        Files.writeString(folder.resolve("shop.json"), "{\"orders\":[{\"id\":1},{\"id\":2}]}");
        RecordSnippets.push(List.of(new Order(7, "Al", BigDecimal.ONE, LocalDate.EPOCH)), folder.resolve("a.csv"));
        Records.of(List.of(1, 2)).writeTo(folder.resolve("a.json-seq"));

        assertThat(RecordSnippets.convert(folder).items()).isEqualTo(2);
        assertThat(folder.resolve("a.csv")).hasContent("id,customer,total,placed\n7,Al,1,1970-01-01");
        assertThat(Files.readString(folder.resolve("a.json-seq"))).isEqualTo("\u001e1\n\u001e2\n");
        assertThat(RecordFormats.named("json-seq")).isInstanceOf(RecordSnippets.JsonSeq.class);
    }

    @Test
    void theManualQuotesCodeThatRuns() throws IOException {
        Path home = Needs.PROJECT.resolve("pjs-examples/src");
        String sources = Files.readString(home.resolve("main/java/dev/pjs/examples/JdbcExport.java"))
                + Files.readString(home.resolve("main/java/dev/pjs/examples/RecordSnippets.java"))
                + Files.readString(home.resolve("test/java/dev/pjs/examples/RecordsTest.java"));

        assertThat(Pattern.compile("(?s)```java\n(.*?)```")
                        .matcher(Files.readString(Needs.PROJECT.resolve("docs/records.md")))
                        .results())
                .isNotEmpty()
                .allSatisfy(block -> assertThat(sources).containsIgnoringWhitespaces(block.group(1)));
    }
}
