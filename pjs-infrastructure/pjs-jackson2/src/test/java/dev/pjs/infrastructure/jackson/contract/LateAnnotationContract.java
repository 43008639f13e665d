package dev.pjs.infrastructure.jackson.contract;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.pjs.document.Document;
import dev.pjs.frame.Draft;
import dev.pjs.frame.Late;
import dev.pjs.frame.PartFailedException;
import dev.pjs.infrastructure.jackson.contract.Annotations.AsText;
import dev.pjs.infrastructure.jackson.contract.Annotations.AsView;
import dev.pjs.infrastructure.jackson.contract.Annotations.ContentAsView;
import dev.pjs.infrastructure.jackson.contract.Annotations.ContentMasked;
import dev.pjs.infrastructure.jackson.contract.Annotations.ContentToItem;
import dev.pjs.infrastructure.jackson.contract.Annotations.FutureState;
import dev.pjs.infrastructure.jackson.contract.Annotations.Masked;
import dev.pjs.infrastructure.jackson.contract.Annotations.NullMasked;
import dev.pjs.infrastructure.jackson.contract.Annotations.Static;
import dev.pjs.infrastructure.jackson.contract.Annotations.ToItem;
import dev.pjs.infrastructure.jackson.contract.Jackson.Option;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** A late member is written as Jackson writes its eager twin, or is refused before any frame. */
@SuppressWarnings({"UnusedMethod", "UnusedVariable", "FutureReturnValueIgnored"}) // Jackson reads them
abstract class LateAnnotationContract {
    interface View {
        String getName();
    }

    static final class Account implements View {
        @Override
        public String getName() {
            return "n";
        }

        public String getPassword() {
            return "hidden";
        }
    }

    private static final Account ACCOUNT = new Account();

    private final Jackson jackson;

    LateAnnotationContract(Jackson jackson) {
        this.jackson = jackson;
    }

    private String gather(Object value) throws InterruptedException {
        return Mapper.of(jackson.pjsMapper()).gather(value).toString();
    }

    private void assertSame(Object late, Object eager) throws InterruptedException {
        assertThat(gather(late))
                .isEqualTo(Document.of(jackson.write(eager)).toString())
                .doesNotContain("hidden");
    }

    private void assertRefused(Object value, String... words) {
        assertThatThrownBy(() -> Mapper.of(jackson.pjsMapper()).draft(value))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(words);
    }

    @Test
    void staticTypingOfTheMapper() throws InterruptedException {
        record Eager(View a, View b, List<View> c, List<View> d, List<View> e, Map<String, View> f) {}
        record Later(
                Supplier<View> a,
                Supplier<CompletableFuture<View>> b,
                Supplier<List<View>> c,
                List<Supplier<View>> d,
                Flux<View> e,
                Map<String, CompletableFuture<View>> f) {}
        jackson.enable(Option.STATIC_TYPING);
        List<View> list = List.of(ACCOUNT);

        assertSame(
                new Later(
                        () -> ACCOUNT,
                        () -> completedFuture(ACCOUNT),
                        () -> list,
                        List.of(() -> ACCOUNT),
                        Flux.just(ACCOUNT),
                        Map.of("k", completedFuture(ACCOUNT))),
                new Eager(ACCOUNT, ACCOUNT, list, list, list, Map.of("k", ACCOUNT)));
    }

    @Test
    void staticTypingOfAMemberOrItsClass() throws InterruptedException {
        @Static
        record Eager(View a) {}
        @Static
        record ByClass(Supplier<View> a) {}
        record ByMember(@Static Supplier<CompletableFuture<View>> a) {}
        record Dynamic(Supplier<View> a) {}

        assertSame(new ByClass(() -> ACCOUNT), new Eager(ACCOUNT));
        assertSame(new ByMember(() -> completedFuture(ACCOUNT)), new Eager(ACCOUNT));
        assertThat(gather(new Dynamic(() -> ACCOUNT))).contains("hidden");
    }

    @Test
    void aRootTypeThatTheCallerGives() throws Exception {
        record Declaration(Supplier<View> root) {}
        jackson.useRootType(Declaration.class.getDeclaredField("root").getGenericType());

        assertThat(gather((Supplier<View>) () -> ACCOUNT)).isEqualTo("{\"name\":\"n\"}");
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    record Typed(Supplier<Integer> a) {}

    @Test
    void aRootTypeWithTypeIdsDoesNotApplyToResults() throws InterruptedException {
        jackson.useRootType(Typed.class);

        assertThat(gather(new Typed(() -> 1))).isEqualTo("{\"@type\":\"Typed\",\"a\":1}");
    }

    @Test
    void asAndContentAs() throws InterruptedException {
        record Eager(
                @AsView Account a,
                @ContentAsView Optional<Account> b,
                @ContentAsView List<Account> c,
                @ContentAsView List<Account> d,
                @AsView Account e) {}
        record Later(
                @AsView Supplier<Account> a,
                @ContentAsView Supplier<Account> b,
                @ContentAsView Supplier<List<Account>> c,
                @ContentAsView Flux<Account> d,
                @AsView Supplier<Supplier<Account>> e) {}
        List<Account> list = List.of(ACCOUNT);

        assertSame(
                new Later(() -> ACCOUNT, () -> ACCOUNT, () -> list, Flux.just(ACCOUNT), () -> () -> ACCOUNT),
                new Eager(ACCOUNT, Optional.of(ACCOUNT), list, list, ACCOUNT));
    }

    @Test
    void serializersAndConverters() throws InterruptedException {
        record Eager(
                @Masked String a,
                @AsText Long b,
                @ToItem Integer c,
                @Masked String d,
                @Masked Object e,
                @NullMasked String f,
                @Masked String g,
                @JsonIgnoreProperties("password") Account h,
                @Masked Object i) {}
        record Later(
                @Masked Supplier<String> a,
                @AsText CompletableFuture<Long> b,
                @ToItem Supplier<Integer> c,
                @Masked Supplier<CompletableFuture<String>> d,
                @Masked Supplier<Object> e,
                @NullMasked Supplier<String> f,
                @Masked Supplier<String> g,
                @JsonIgnoreProperties("password") Supplier<Account> h,
                @Masked Supplier<Document> i) {}
        Document ready = Document.of("\"hidden\"");

        assertSame(
                new Later(
                        () -> "hidden",
                        completedFuture(7L),
                        () -> 8,
                        () -> completedFuture("hidden"),
                        () -> completedFuture("hidden"),
                        () -> null,
                        () -> null,
                        () -> ACCOUNT,
                        () -> ready),
                new Eager("hidden", 7L, 8, "hidden", "hidden", null, null, ACCOUNT, ready));
    }

    @Test
    void serializersAndConvertersOfContents() throws InterruptedException {
        record Eager(
                @ContentMasked Optional<String> a,
                @ContentMasked List<String> b,
                @ContentMasked List<String> c,
                @ContentMasked List<String> d,
                @ContentMasked List<String> e,
                @ContentMasked Map<String, List<String>> f,
                @ContentToItem List<Integer> g,
                @ContentToItem List<Integer> h,
                @ContentToItem List<Integer> i) {}
        record Later(
                @ContentMasked Supplier<String> a,
                @ContentMasked Supplier<List<String>> b,
                @ContentMasked List<Supplier<String>> c,
                @ContentMasked Flux<String> d,
                @ContentMasked Supplier<List<Supplier<String>>> e,
                @ContentMasked Map<String, Supplier<List<String>>> f,
                @ContentToItem Supplier<List<Integer>> g,
                @ContentToItem List<Supplier<Integer>> h,
                @ContentToItem Flux<Integer> i) {}
        List<String> list = List.of("hidden");

        assertSame(
                new Later(
                        () -> "hidden",
                        () -> list,
                        List.of(() -> "hidden"),
                        Flux.just("hidden"),
                        () -> List.of(() -> "hidden"),
                        Map.of("k", () -> list),
                        () -> List.of(1),
                        List.of(() -> 2),
                        Flux.just(3)),
                new Eager(
                        Optional.of("hidden"),
                        list,
                        list,
                        list,
                        list,
                        Map.of("k", list),
                        List.of(1),
                        List.of(2),
                        List.of(3)));
    }

    @Test
    void anyGettersAndJsonValues() throws InterruptedException {
        class Open {
            @JsonAnyGetter
            @ContentMasked
            Map<String, Supplier<String>> extra() {
                return Map.of("k", () -> "hidden");
            }
        }
        record Value(@JsonValue @Masked Supplier<String> text) {}
        record Narrowed(@JsonValue @AsView Supplier<Account> account) {}

        assertThat(gather(List.of(new Open(), new Value(() -> "hidden"), new Narrowed(() -> ACCOUNT))))
                .isEqualTo("[{\"k\":\"******\"},\"******\",{\"name\":\"n\"}]");
    }

    /** Jackson asks a filter whether it equals a value. */
    static final class HiddenText {
        @Override
        public boolean equals(Object value) {
            return "hidden".equals(value);
        }

        @Override
        public int hashCode() {
            return "hidden".hashCode();
        }
    }

    @Test
    void aResultThatACustomFilterExcludesIsNull() throws InterruptedException {
        @JsonInclude(value = JsonInclude.Include.CUSTOM, valueFilter = HiddenText.class)
        record ByClass(Supplier<String> a, Supplier<String> b) {}
        record ByMember(
                @JsonInclude(value = JsonInclude.Include.CUSTOM, valueFilter = HiddenText.class)
                Supplier<String> a) {}

        assertThat(gather(List.of(new ByClass(() -> "hidden", () -> "b"), new ByMember(() -> "hidden"))))
                .isEqualTo("[{\"a\":null,\"b\":\"b\"},{\"a\":null}]");
    }

    @Test
    void aRawValueIsChecked() throws InterruptedException {
        record Raw(@JsonRawValue Supplier<String> a) {}

        assertThat(gather(new Raw(() -> "[ 1.50 ]"))).isEqualTo("{\"a\":[1.50]}");
        assertThatThrownBy(() -> gather(new Raw(() -> "1,\"admin\":true"))).isInstanceOf(PartFailedException.class);
    }

    @Test
    void aSerializerThatIsWrittenForFuturesGetsThem() throws InterruptedException {
        record Annotated(@FutureState CompletableFuture<String> a) {}
        record Plain(CompletableFuture<String> a, Supplier<String> b) {}

        assertThat(gather(new Annotated(new CompletableFuture<>()))).isEqualTo("{\"a\":\"pending\"}");
        jackson.enable(Option.FUTURE_SERIALIZER);
        assertThat(gather(new Plain(new CompletableFuture<>(), () -> "b")))
                .isEqualTo("{\"a\":\"pending\",\"b\":\"b\"}");
    }

    @Test
    void aMemberOfTypeObjectKeepsItsSerializerButCannotBeLate() throws InterruptedException {
        record Any(@AsText Object a, @ContentMasked List<Object> b) {}
        Any eager = new Any(1, List.of("hidden"));

        assertSame(eager, eager);
        assertRefused(new Any(completedFuture(1), List.of()), "in place of its result", "Any[\"a\"]");
        assertRefused(new Any(1, List.of(completedFuture(1))), "in place of its result", "Any[\"b\"]");
    }

    @Test
    void whatCannotBeHonouredIsRefusedByName() {
        record External(
                @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, include = JsonTypeInfo.As.EXTERNAL_PROPERTY)
                Supplier<View> a) {}
        record Whole(@Masked Flux<String> a) {}
        record RawItems(@JsonRawValue Flux<String> a) {}
        record Text(
                @ContentMasked @JsonFormat(shape = JsonFormat.Shape.STRING)
                Flux<String> a) {}
        record Own(@Masked Late a) {}

        assertRefused(new External(() -> ACCOUNT), "External#a", "EXTERNAL_PROPERTY");
        assertRefused(new Whole(Flux.empty()), "Whole#a", "expected contentUsing");
        assertRefused(new RawItems(Flux.empty()), "RawItems#a", "@JsonRawValue");
        assertRefused(new Text(Flux.empty()), "Text#a", "in pieces");
        assertRefused(new Own(Late.value(completedFuture("1"), Draft::of)), "Own#a", "its own JSON");
    }

    @Test
    void aModulesMaskIsNeverPassedBy() throws InterruptedException {
        record Assigned(Supplier<String> secret) {}
        record Text(
                @JsonFormat(shape = JsonFormat.Shape.STRING) Flux<String> a) {}
        jackson.enable(Option.ASSIGNED_MASK);
        jackson.enable(Option.STRING_SERIALIZER);

        assertThat(gather(List.of(completedFuture("hidden")))).isEqualTo("[\"******\"]");
        assertRefused(new Assigned(() -> "hidden"), "Assigned#secret", "Mask");
        assertRefused(new Text(Flux.just("hidden")), "Text#a", "in pieces");
    }
}
