package dev.pjs.application.request;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeightedValueTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gzip                          | gzip      | 1000
            GZip;Q=0.5                    | gzip      | 500
            gzip ; q = 0                  | gzip      | 0
            */*; q=.2                     | */*       | 200
            text/html;level=1;q=0.123;a=b | text/html | 123
            br;q=high                     | br        | 1000
            br;q=                         | br        | 1000
            """)
    void readsTheValueAndItsWeight(String header, String value, int thousandths) {
        assertThat(WeightedValue.parseAll(header)).containsExactly(new WeightedValue(value, thousandths));
    }

    @Test
    void keepsTheOrderAndBoundsTheNumberOfItems() {
        assertThat(WeightedValue.parseAll("br;q=0.1, gzip"))
                .containsExactly(new WeightedValue("br", 100), new WeightedValue("gzip", 1000));
        assertThat(WeightedValue.parseAll("a,".repeat(1000))).hasSize(WeightedValue.MAX_ITEMS);
    }
}
