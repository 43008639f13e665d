package dev.pjs.infrastructure.sample;

import static dev.pjs.infrastructure.sample.SampleData.CATEGORIES;
import static dev.pjs.infrastructure.sample.SampleData.rows;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A catalogue, most of whose bytes are reviews inside its products. */
final class ShopSample {
    private static final int PRODUCTS = 1200;

    private ShopSample() {}

    static byte[] generate() {
        SampleData data = new SampleData(2);
        ObjectNode shop = SampleData.object();
        rows(shop.putArray("products"), PRODUCTS, (product, i) -> {
            product.put("id", 1000 + i)
                    .put("name", data.product())
                    .put("category", CATEGORIES.get(i % CATEGORIES.size()))
                    .put("price", data.cents(1900, 89_900))
                    .put("rating", data.between(30, 50) / 10.0)
                    .put("inStock", data.between(0, 9) > 0)
                    .put("description", data.sentence(12, 30));
            rows(
                    product.putArray("reviews"),
                    data.between(0, 9),
                    (review, k) -> review.put("by", "cus-" + data.token())
                            .put("stars", data.between(2, 5))
                            .put("text", data.sentence(8, 40)));
        });
        rows(
                shop.putArray("categories"),
                CATEGORIES.size(),
                (category, i) -> category.put("name", CATEGORIES.get(i)).put("products", PRODUCTS / CATEGORIES.size()));
        shop.putObject("store")
                .put("name", "Sample furniture")
                .put("currency", "USD")
                .put("total", PRODUCTS);
        return SampleData.bytes(shop);
    }
}
