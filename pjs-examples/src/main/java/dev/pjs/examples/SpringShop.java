package dev.pjs.examples;

import dev.pjs.examples.SalesDashboard.Dashboard;
import dev.pjs.examples.SalesDashboard.Sales;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** The dashboard from an ordinary controller. The starter on the class path does the rest. */
@SpringBootApplication(proxyBeanMethods = false)
@RestController
public final class SpringShop {
    private final Sales sales;

    SpringShop(Sales sales) {
        this.sales = sales;
    }

    @GetMapping("/stores/{store}/dashboard")
    Dashboard dashboard(@PathVariable("store") String store) {
        return SalesDashboard.of(sales, store);
    }
}
