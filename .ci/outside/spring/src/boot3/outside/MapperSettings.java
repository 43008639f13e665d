package outside;

import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializerBase;
import dev.pjs.infrastructure.jackson.PjsMapper;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class MapperSettings {
    @Bean
    SimpleModule masks() {
        return new SimpleModule("masks")
                .setMixInAnnotation(Shop.Account.class, Shop.AccountMixIn.class)
                .addSerializer(Shop.Card.class, new ToStringSerializerBase(Shop.Card.class) {
                    @Override
                    public String valueToString(Object card) {
                        return "*" + ((Shop.Card) card).number().substring(12);
                    }
                });
    }

    @Bean
    UnaryOperator<PjsMapper> lateTypes() {
        return pjs -> pjs.withLateValue(
                Shop.Lookup.class, (Shop.Lookup<?> lookup) -> CompletableFuture.completedFuture(lookup.result()));
    }
}
