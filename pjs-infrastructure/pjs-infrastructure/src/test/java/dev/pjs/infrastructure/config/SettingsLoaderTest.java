package dev.pjs.infrastructure.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SettingsLoaderTest {
    @TempDir
    Path folder;

    private Settings load(String yaml) throws IOException {
        return SettingsLoader.withFile(Settings.DEFAULTS, Files.writeString(folder.resolve("pjs.yaml"), yaml));
    }

    @Test
    void variablesOverrideTheFile() throws IOException {
        Settings file = load("""
                port: 8080
                heartbeat: 2m
                max_body_bytes: 1 MiB
                api_keys: [0123, yes]
                cors:
                  origins:
                    - https://App.example.com
                rate_limit.burst: 7
                """);

        Settings settings = SettingsLoader.withEnvironment(
                file, Map.of("PJS_PORT", "9", "PJS_RATE_LIMIT_PER_SECOND", "3", "HOME", "/"));

        assertThat(settings.get(Setting.PORT)).isEqualTo(9);
        assertThat(settings.get(Setting.HEARTBEAT)).isEqualTo(Duration.ofMinutes(2));
        assertThat(settings.get(Setting.MAX_BODY_BYTES)).isEqualTo(1 << 20);
        assertThat(settings.get(Setting.API_KEYS)).containsExactly("0123", "yes");
        assertThat(settings.get(Setting.CORS_ORIGINS)).containsExactly("https://app.example.com");
        assertThat(settings.get(Setting.RATE_BURST) * settings.get(Setting.RATE_PER_SECOND))
                .isEqualTo(21);
    }

    @ParameterizedTest
    @CsvSource({
        "api_keys, PJS_API_KEYS",
        "allowed_hosts, PJS_ALLOWED_HOSTS",
        "tls.key, PJS_TLS_KEY",
        "tls.certificate, PJS_TLS_CERTIFICATE",
        "redis.password, PJS_REDIS_PASSWORD",
        "redis.tls.ca, PJS_REDIS_TLS_CA",
        "upstream.certificates, PJS_UPSTREAM_CERTIFICATES",
        "webhook.secret, PJS_WEBHOOK_SECRET"
    })
    void anEmptyVariableDoesNotEraseAProtection(String setting, String variable) throws IOException {
        Settings file = load(setting + ": hidden");

        for (String empty : new String[] {"", " "}) {
            assertThatThrownBy(() -> SettingsLoader.withEnvironment(file, Map.of(variable, empty)))
                    .hasMessageStartingWith(variable + " is empty, and would erase the " + setting)
                    .hasMessageNotContaining("hidden");
        }
    }

    @Test
    void anEmptyVariableMayClearAnotherSettingOrStandAlone() throws IOException {
        Settings settings = SettingsLoader.withEnvironment(
                load("cors.origins: '*'"), Map.of("PJS_CORS_ORIGINS", "", "PJS_API_KEYS", ""));

        assertThat(settings.get(Setting.CORS_ORIGINS)).isEmpty();
        assertThatThrownBy(() -> load("api_keys: ['']")).hasMessageContaining("line 1: the list's only item is empty");
    }

    @Test
    void skipsWhatKubernetesSetsForAService() throws IOException {
        for (String service : new String[] {"PJS", "PJS_REDIS", "PJS_API_V2"}) {
            Map<String, String> variables = Map.of(
                    service + "_SERVICE_HOST", "10.0.0.7",
                    service + "_SERVICE_PORT", "80",
                    service + "_SERVICE_PORT_HTTP_ALT", "80",
                    service + "_PORT", "tcp://10.0.0.7:80",
                    service + "_PORT_80_TCP", "tcp://10.0.0.7:80",
                    service + "_PORT_80_TCP_ADDR", "10.0.0.7",
                    service + "_PORT_80_TCP_PORT", "80",
                    service + "_PORT_53_UDP_PROTO", "udp");

            assertThat(SettingsLoader.withEnvironment(load("port: 81"), variables)
                            .get(Setting.PORT))
                    .isEqualTo(81);
        }
        assertThatThrownBy(() -> SettingsLoader.withEnvironment(Settings.DEFAULTS, Map.of("PJS_REDIS_PORT", "6379")))
                .hasMessageContaining("unknown setting 'PJS_REDIS_PORT'");
    }

    @Test
    void readsAnEmptyFileAndOneInUtf16() throws IOException {
        Path wide = Files.writeString(folder.resolve("wide.yaml"), "port: 1\r\n", UTF_16);

        assertThat(load("# nothing yet\n").get(Setting.PORT)).isEqualTo(3000);
        assertThat(SettingsLoader.withFile(Settings.DEFAULTS, wide).get(Setting.PORT))
                .isOne();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            prot: 1                        | line 1: unknown setting 'prot'; did you mean port?
            port: 1↵tls:↵  colour: red     | line 3: unknown setting 'tls.colour'
            port: 70000                    | line 1: port: '70000' (expected a whole number from 0 to 65535)
            heartbeat: 0s                  | line 1: heartbeat: '0s' (expected a time such as 500ms, 30s, 10m or 2h)
            demo: maybe                    | line 1: demo: 'maybe' (expected true or false)
            cors.origins: [https://a.dev/] | line 1: cors.origins: 'https://a.dev/' (expected * or an origin such as https://app.example.com)
            port: 1↵port: 2                | line 2: Duplicate field 'port'
            upstream.url: http://u:p@a.dev | line 1: upstream.url: expected a scheme, a host, and at most a port and a path
            upstream.rules:↵  a/*: []      | line 2: upstream.rules: 'a/*' (expected a path pattern, such as /products/*)
            upstream.rules:↵  /**/a: []    | line 2: upstream.rules: '/**/a' (expected a path in which a whole segment may be * or {name}, and the last **)
            upstream.rules:↵  /a:↵    b: c | line 3: expected a list of rules under each path pattern
            port: 1↵api_keys: [*nowhere]   | line 2: not valid YAML: an alias has no anchor before it
            port: 1↵api_keys: [a,↵b↵       | line 2: not valid YAML
            port: 1↵host: a: b↵demo: true  | line 2: not valid YAML
            port: 1↵host↵demo: true        | line 2: not valid YAML
            "": {port: 4}                  | line 1: unknown setting '.port'; did you mean port?
            port: !!java.io.File 1         | line 1: not valid YAML
            host: &h a.dev↵port: *h        | line 2: port: 'a.dev' (expected a whole number from 0 to 65535)
            api_keys: &k [*k]              | line 1: expected a list of plain values without commas
            tls: &t {key: *t}              | line 1: nested more than 50 deep; does an alias refer to a value that contains it?
            just words                     | line 1: expected lines of the form 'name: value'
            """)
    void anUnknownOrBadSettingNamesItself(String yaml, String message) {
        assertThatThrownBy(() -> load(yaml.replace("↵", "\n"))).hasMessageEndingWith("pjs.yaml, " + message);
    }

    @Test
    void resolvesAliasesOfValuesAndOfLists() throws IOException {
        Settings aliased = load("""
                webhook.secret: &shared s3cret
                api_keys: [*shared, other]
                upstream.rules:
                  /a: &rules [$.b=high, $.c=low]
                  /d: *rules
                """);
        Settings spelledOut = load("upstream.rules: {/a: [$.b=high, $.c=low], /d: [$.b=high, $.c=low]}");

        assertThat(aliased.get(Setting.API_KEYS)).containsExactly("s3cret", "other");
        assertThat(aliased.get(Setting.UPSTREAM_RULES))
                .usingRecursiveComparison()
                .isEqualTo(spelledOut.get(Setting.UPSTREAM_RULES))
                .isNotEqualTo(Settings.DEFAULTS.get(Setting.UPSTREAM_RULES));
    }

    @Test
    void rejectsAFileThatIsTooLargeOrTooDeepAsWrittenOrOnceExpanded() {
        StringBuilder doubling = new StringBuilder("a0: &a0 {}\n");
        for (int i = 1; i < 40; i++) {
            doubling.append("a%d: &a%d {left: *a%d, right: *a%d}\n".formatted(i, i, i - 1, i - 1));
        }
        String repeated = "api_keys: [&k " + "x".repeat(10_000) + ", *k".repeat(1000) + "]";

        assertThatThrownBy(() -> load(doubling.toString())).hasMessageContaining("the aliases expand to more than");
        assertThatThrownBy(() -> load(repeated)).hasMessageContaining("line 1: the aliases expand to more than");
        assertThatThrownBy(() -> load("port: 1\nhost: " + "[".repeat(5000))).hasMessageContainingAll("line 2: ", "50");
        assertThatThrownBy(() -> load("#".repeat((1 << 20) + 1))).hasMessageEndingWith("at most 1048576 bytes");
    }

    @Test
    void aTabOrANoBreakSpaceIsNamedAsTheCause() {
        assertThatThrownBy(() -> load("tls:\n\tkey: a\n")).hasMessageContainingAll("line 2: ", "a tab");
        for (String yaml : List.of("tls:\n\u00A0\u00A0key: a\n", "host: a\nport:\u00A01\n", "api_keys:\n- \u00A0a")) {
            assertThatThrownBy(() -> load(yaml)).hasMessageContaining("line 2: a no-break space");
        }
    }

    @Test
    void aControlCharacterNamesItsLine() {
        assertThatThrownBy(() -> load("port: 1\n\1host: a\n")).hasMessageEndingWith("line 2: not valid YAML");
    }

    /** Spring registers an unconfigured message converter for it, which would show members that a mapper hides. */
    @Test
    void jacksonsYamlIsNotADependency() {
        assertThatThrownBy(() -> Class.forName("com.fasterxml.jackson.dataformat.yaml.YAMLFactory"))
                .isInstanceOf(ClassNotFoundException.class);
    }

    @Test
    void aBadRuleForAPathNamesItsLine() {
        assertThatThrownBy(() -> load("upstream:\n  rules:\n    /a:\n      - $.b=high\n      - $.c=soon\n"))
                .hasMessageContainingAll("line 5: upstream.rules: ", "soon");
    }

    @Test
    void anUnknownVariableNamesItselfAndNoErrorShowsAKey() {
        assertThatThrownBy(() -> SettingsLoader.withEnvironment(Settings.DEFAULTS, Map.of("PJS_API_KEY", "hunter2")))
                .hasMessage("PJS_API_KEY: unknown setting 'PJS_API_KEY'; did you mean PJS_API_KEYS?");
        assertThatThrownBy(() -> load("api_keys: [\"hunter2 x\"]"))
                .hasMessageContaining("api_keys")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> load("api_keys: [hunter2"))
                .hasMessageContaining("not valid YAML")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void everySettingIsInTheManual() throws IOException {
        String page = Files.readString(Needs.PROJECT.resolve("docs/settings.md"));

        assertThat(Setting.all()).allSatisfy(setting -> assertThat(page).contains("| `" + setting.name() + "` |"));
    }
}
