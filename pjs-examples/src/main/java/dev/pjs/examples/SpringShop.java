package dev.pjs.examples;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.transport.Format;
import dev.pjs.examples.SalesDashboard.Sales;
import dev.pjs.frame.LiveStream;
import dev.pjs.infrastructure.jackson.PjsMapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** The dashboard from Spring MVC, written by the application's own mapper. */
@SpringBootApplication(proxyBeanMethods = false)
@RestController
public final class SpringShop {
    private final Sales sales;
    private final PjsMapper pjs;

    SpringShop(Sales sales, ObjectMapper mapper) {
        this.sales = sales;
        this.pjs = PjsMapper.of(mapper);
    }

    @GetMapping("/stores/{store}/dashboard")
    void dashboard(@PathVariable("store") String store, HttpServletResponse response) throws IOException {
        try (LiveStream frames = pjs.stream(SalesDashboard.of(sales, store))) {
            Format.NDJSON.headers().forEach(response::setHeader);
            response.setHeader("Cache-Control", "no-store, no-transform");
            frames.writeTo(response.getOutputStream(), Duration.ofSeconds(1));
        }
    }
}
