package dev.pjs.infrastructure.document;

import static dev.pjs.infrastructure.document.Invention.CATEGORIES;
import static dev.pjs.infrastructure.document.Invention.rows;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** A catalogue, most of whose bytes are reviews inside its products. */
final class ShopSample {
    private static final int PRODUCTS = 1200;

    private ShopSample() {}

    static byte[] generate() {
        Invention any = new Invention(2);
        ObjectNode shop = Invention.object();
        rows(shop.putArray("products"), PRODUCTS, (product, i) -> {
            product.put("id", 1000 + i)
                    .put("name", any.product())
                    .put("category", CATEGORIES.get(i % CATEGORIES.size()))
                    .put("price", any.cents(1900, 89_900))
                    .put("rating", any.between(30, 50) / 10.0)
                    .put("inStock", any.between(0, 9) > 0)
                    .put("description", any.sentence(12, 30));
            rows(
                    product.putArray("reviews"),
                    any.between(0, 9),
                    (review, k) -> review.put("by", "cus-" + any.token())
                            .put("stars", any.between(2, 5))
                            .put("text", any.sentence(8, 40)));
        });
        rows(
                shop.putArray("categories"),
                CATEGORIES.size(),
                (category, i) -> category.put("name", CATEGORIES.get(i)).put("products", PRODUCTS / CATEGORIES.size()));
        shop.putObject("store")
                .put("name", "Sample furniture")
                .put("currency", "USD")
                .put("total", PRODUCTS);
        return Invention.bytes(shop);
    }
}
