package dev.pjs.transport.netty.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UpstreamTest {
    @ParameterizedTest
    @CsvSource({
        "http://shop_api:8080/v_1, shop_api, 8080",
        "https://shop_api, shop_api, 443",
        "http://[::1], ::1, 80",
        "http://[::1]:81, ::1, 81"
    })
    void theAddressIsRead(String url, String host, int port) {
        assertThat(Upstream.of(url)).extracting(Upstream::host, Upstream::port).containsExactly(host, port);
    }

    @ParameterizedTest
    @CsvSource({
        "http://shop_api, http://SHOP_API:80/a, /a",
        "https://api:443, https://api/a, /a",
        "http://api, //api/a, /a",
        "http://api, https://api/a, https://api/a",
        "http://api, http://api:81/a, http://api:81/a",
        "http://api, http://api.example/a, http://api.example/a"
    })
    void aLocationIsRewrittenInEverySpellingOfTheAddress(String url, String sent, String rewritten) {
        Upstream upstream = Upstream.of(url);
        HttpHeaders headers = new DefaultHttpHeaders().set("Location", sent);

        new LinkRewriter(upstream, upstream.authority()).rewrite(headers);

        assertThat(headers.get("Location")).isEqualTo(rewritten);
    }
}
