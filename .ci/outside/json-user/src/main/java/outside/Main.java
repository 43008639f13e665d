package outside;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.settings.Settings;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.client.PjsClient;
import dev.pjs.infrastructure.config.SettingsLoader;
import dev.pjs.infrastructure.jackson.PjsMapper;
import dev.pjs.infrastructure.record.RecordFormats;
import dev.pjs.infrastructure.record.Records;
import dev.pjs.infrastructure.schema.JsonSchema;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Touches each part of pjs-infrastructure. It must print expected.txt. */
public final class Main {
    public record Order(int id, String day) {}

    public static void main(String[] arguments) throws Exception {
        Order order = new Order(7, "soon");
        Document document = PjsMapper.of(new ObjectMapper()).plan(order).document();
        System.out.println(document);
        Records.of(List.of(order)).writeTo(System.out, RecordFormats.ndjson());
        System.out.println(JsonSchema.of("{\"required\":[\"total\"]}").validate(document).size() + " violation");
        SettingsLoader.withFile(Settings.DEFAULTS, Files.writeString(Path.of("target", "pjs.yaml"), "port: 0"));
        PjsClient.of();
    }
}
