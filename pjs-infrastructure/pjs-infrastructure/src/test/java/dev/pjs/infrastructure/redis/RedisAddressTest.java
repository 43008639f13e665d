package dev.pjs.infrastructure.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RedisAddressTest {
    private static Settings with(String url) {
        return Settings.DEFAULTS.with(Setting.REDIS_URL, url);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            redis://my_redis                  | false | my_redis | 6379 | 0 | ''  | ''
            rediss://ann:secret@a.test:7/2    | true  | a.test   | 7    | 2 | ann | secret
            valkey://:a+b%20c%25@[::1]/       | false | ::1      | 6379 | 0 | ''  | a+b c%
            REDIS://secret@127.0.0.1          | false | 127.0.0.1| 6379 | 0 | ''  | secret
            valkeys://:p@s:s/w#rd?@a.test     | true  | a.test   | 6379 | 0 | ''  | p@s:s/w#rd?
            """)
    void aUrlIsReadAsOtherToolsWriteIt(
            String url, boolean tls, String host, int port, int database, String user, String password) {
        assertThat(RedisAddress.of(with(url))).isEqualTo(new RedisAddress(tls, host, port, database, user, password));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hunter2@localhost",
                "http://:hunter2@localhost",
                "redis://:hunter2",
                "redis://:hunter2@localhost:65536",
                "redis://:hunter2%@localhost",
                "redis://localhost?password=hunter2"
            })
    void aBadUrlIsRefusedWithoutBeingQuoted(String url) {
        assertThatThrownBy(() -> RedisAddress.of(with(url)))
                .hasMessageStartingWith("redis.url: ")
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void thePasswordSettingWinsAndIsNeverRepeated() {
        RedisAddress address = RedisAddress.of(with("redis://ann:old@a.test").with(Setting.REDIS_PASSWORD, "hunter2"));

        assertThat(address.password()).isEqualTo("hunter2");
        assertThat(address).hasToString("a.test:6379");
        assertThat(address.explain(new Exception(new Exception("no\r\nhunter2"))))
                .isEqualTo("no ***");
        assertThat(address.explain(new Exception("ERR unknown command 'AUTH', with args beginning with: 'hunt")))
                .isEqualTo("ERR unknown command 'AUTH'");
    }
}
