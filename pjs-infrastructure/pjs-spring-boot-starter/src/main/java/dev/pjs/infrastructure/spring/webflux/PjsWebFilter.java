package dev.pjs.infrastructure.spring.webflux;

import dev.pjs.infrastructure.spring.answer.PjsRequest;
import java.security.Principal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Notes a request that names PJS, and shows it to Spring as one for JSON. Other requests pass as they are. */
public final class PjsWebFilter implements WebFilter {
    /** In Reactor's context, under its own class, for a request that names PJS. */
    record Caller(PjsRequest request, Mono<String> principal) {}

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        ServerHttpRequest request = exchange.getRequest();
        PjsRequest asked = PjsRequest.of(
                request.getMethod().name(),
                request.getURI().getRawPath(),
                request.getURI().getRawQuery(),
                request.getHeaders().getValuesAsList(HttpHeaders.ACCEPT),
                () -> headers(request));
        if (asked == null) {
            return chain.filter(exchange);
        }
        Caller caller = new Caller(
                asked, exchange.getPrincipal().mapNotNull(Principal::getName).defaultIfEmpty(""));
        return chain.filter(exchange.mutate().request(forSpring(request, asked)).build())
                .contextWrite(context -> context.put(Caller.class, caller));
    }

    private static ServerHttpRequest forSpring(ServerHttpRequest request, PjsRequest asked) {
        ServerHttpRequest forJson = request.mutate()
                .header(HttpHeaders.ACCEPT, asked.acceptForSpring())
                .build();
        return new ServerHttpRequestDecorator(forJson) {
            @Override
            public Flux<DataBuffer> getBody() {
                return super.getBody().doOnNext(buffer -> {
                    try (DataBuffer.ByteBufferIterator pieces = buffer.readableByteBuffers()) {
                        pieces.forEachRemaining(asked::bodyRead);
                    }
                });
            }
        };
    }

    private static Map<String, List<String>> headers(ServerHttpRequest request) {
        Map<String, List<String>> headers = new HashMap<>();
        request.getHeaders().forEach((name, lines) -> headers.put(name.toLowerCase(Locale.ROOT), List.copyOf(lines)));
        return headers;
    }
}
