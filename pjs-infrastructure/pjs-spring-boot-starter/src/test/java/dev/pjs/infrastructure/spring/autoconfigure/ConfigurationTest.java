package dev.pjs.infrastructure.spring.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.spring.PjsRules;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.stereotype.Controller;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Properties and rules. The projects in .ci/outside/spring test the starter on real servers. */
class ConfigurationTest {
    private static Settings read(Map<String, String> properties) {
        return PjsProperties.read(new Binder(new MapConfigurationPropertySource(properties)));
    }

    @Test
    void propertiesHaveTheUnitsOfBoot() {
        Settings settings = read(Map.of("pjs.lateTimeout", "PT2M", "pjs.version-memory", "3MB", "pjs.max-depth", "7"));

        assertThat(settings.get(Setting.LATE_TIMEOUT)).isEqualTo(Duration.ofMinutes(2));
        assertThat(settings.get(Setting.VERSION_MEMORY)).isEqualTo(3L << 20);
        assertThat(settings.limits().maxDepth()).isEqualTo(7);
    }

    @Test
    void aBadValueNamesItsProperty() {
        assertThatThrownBy(() -> read(Map.of("pjs.max-depth", "0"))).hasMessageContaining("pjs.max-depth");
    }

    @Test
    void theMetadataHasEachPropertyWithItsTypeAndDefault() throws IOException {
        Map<String, JsonNode> described = new HashMap<>();
        try (InputStream in = getClass().getResourceAsStream("/META-INF/spring-configuration-metadata.json")) {
            JsonMapper.shared()
                    .readTree(in)
                    .get("properties")
                    .forEach(entry -> described.put(entry.get("name").asString(), entry));
        }

        for (PjsProperties.Property<?> property : PjsProperties.ALL) {
            JsonNode entry = described.remove(property.name());
            assertThat(entry.get("type").asString()).isEqualTo(property.type().getName());
            if (entry.has("defaultValue")) {
                Settings stated =
                        read(Map.of(property.name(), entry.get("defaultValue").asString()));
                Object byDefault = read(Map.of()).get(property.setting());
                assertThat(byDefault).as(property.name()).isEqualTo(stated.get(property.setting()));
            }
        }
        assertThat(described).containsOnlyKeys("pjs.enabled");
    }

    @Controller
    static class Misspelt {
        @PjsRules("$.id=urgentest")
        public String order() {
            return "";
        }
    }

    @Test
    void aRuleThatCannotBeReadStopsTheStart() {
        try (GenericApplicationContext context = new GenericApplicationContext()) {
            context.registerBean(Misspelt.class);
            context.refresh();

            assertThatThrownBy(new PjsAutoConfiguration().pjsRuleCheck(context)::afterSingletonsInstantiated)
                    .hasMessageContainingAll("Misspelt.order()", "urgentest");
        }
    }
}
