package dev.pjs.infrastructure.jackson.contract;

import static dev.pjs.priority.JsonPriority.CRITICAL;
import static dev.pjs.priority.JsonPriority.HIGH;
import static dev.pjs.priority.JsonPriority.LOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThatCode;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonRootName;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.JsonView;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import dev.pjs.document.Document;
import dev.pjs.infrastructure.jackson.contract.Annotations.AsText;
import dev.pjs.infrastructure.jackson.contract.Annotations.BoxedForm;
import dev.pjs.infrastructure.jackson.contract.Annotations.ToItem;
import dev.pjs.infrastructure.jackson.contract.Jackson.Option;
import dev.pjs.priority.JsonPriority;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Whatever Jackson makes of an object, the document is the mapper's own and each annotation is where its value went. */
@SuppressWarnings({"UnusedMethod", "UnusedVariable", "EffectivelyPrivate"}) // Jackson reads them
abstract class PriorityContract {
    private final Jackson jackson;

    PriorityContract(Jackson jackson) {
        this.jackson = jackson;
    }

    /** Checks the document, and returns what did not travel at 50. */
    private String priorities(Object value) {
        SentFrames sent = new SentFrames();
        SentFrames.FLAT.plan(Mapper.of(jackson.pjsMapper()).draft(value)).forEach(sent::accept);
        Document expected = Document.of(jackson.write(value));
        assertThat(sent.receiver.document())
                .hasToString(expected.withoutDuplicateNames().toString());
        return sent.priorities();
    }

    record Item(String note, @JsonPriority(HIGH) int itemId) {}

    @JsonPriority(LOW)
    record Review(String text, @JsonPriority(60) int stars) {}

    private static final Item ITEM = new Item("n", 1);
    private static final Review REVIEW = new Review("t", 5);

    @Test
    void componentsFieldsGettersAndTypes() {
        class Bean {
            public @JsonPriority(CRITICAL) int field = 1;
            private final @JsonPriority(7) int behindGetter = 2;
            public Review review = REVIEW;
            public Item item = ITEM;

            public int getBehindGetter() {
                return behindGetter;
            }

            @JsonPriority(0)
            public boolean isGetter() {
                return true;
            }
        }
        record OwnAccessor(@JsonPriority(HIGH) int a) {
            @Override
            public int a() {
                return a + 1;
            }
        }

        assertThat(priorities(new Bean()))
                .isEqualTo("/behindGetter=7 /field=100 /getter=0 /item/itemId=80 /review/stars=60 /review/text=25");
        assertThat(priorities(new OwnAccessor(1))).isEqualTo("/a=80");
        assertThat(priorities(REVIEW)).isEqualTo("/stars=60 /text=25");
    }

    @Test
    void aMembersAnnotationReplacesThatOfItsTypeAndOfItsElements() {
        record Page(
                @JsonPriority(HIGH) Review top,
                @JsonPriority(HIGH) List<Review> best,
                Review other) {}

        assertThat(priorities(new Page(REVIEW, List.of(REVIEW), REVIEW)))
                .isEqualTo("/best/0/stars=60 /best/0/text=80 /other/stars=60 /other/text=25"
                        + " /top/stars=60 /top/text=80");
    }

    @Test
    void renamesNamingStrategiesAndIndentation() {
        record Renamed(
                String first,

                @JsonProperty("a/\"b\u2028") @JsonPriority(LOW)
                int x,

                Item someItem) {}
        jackson.enable(Option.SNAKE_CASE);
        jackson.enable(Option.INDENT);

        assertThat(priorities(new Renamed("\u2029 é", 1, ITEM))).isEqualTo("/a~1\"b\u2028=25 /some_item/item_id=80");
    }

    @Retention(RetentionPolicy.RUNTIME)
    @JacksonAnnotationsInside
    @JsonPriority(91)
    @interface AboveTheFold {}

    @JsonPriority(12)
    interface Named {
        @AboveTheFold
        String getName();
    }

    @Test
    void mixInsBundlesAndSupertypes() {
        class Heir implements Named {
            public int size = 1;

            @Override
            public String getName() {
                return "n";
            }
        }
        class Stranger {
            public int size = 1;

            public String getName() {
                return "n";
            }
        }
        jackson.addMixIn(Stranger.class, Named.class);

        assertThat(priorities(List.of(new Heir(), new Stranger())))
                .isEqualTo("/0/name=91 /0/size=12 /1/name=91 /1/size=12");
    }

    @Test
    void membersThatAreLeftOutLendTheirPriorityToNoOther() {
        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        record Sparse(
                @JsonIgnore @JsonPriority(1) int ignored,
                @JsonPriority(HIGH) String a,
                @JsonPriority(HIGH) String b,
                Item item,
                @JsonIgnoreProperties("stars") Review review,
                @JsonPriority(2) List<Item> last) {}

        assertThat(priorities(List.of(
                        new Sparse(0, null, "", null, null, List.of()),
                        new Sparse(0, "a", null, ITEM, REVIEW, null),
                        new Sparse(0, null, "b", ITEM, null, List.of(ITEM)))))
                .isEqualTo("/1/a=80 /1/item/itemId=80 /1/review/text=25"
                        + " /2/b=80 /2/item/itemId=80 /2/last/0/itemId=80 /2/last/0/note=2");
    }

    @Test
    void viewsAndFilters() {
        interface Staff {}
        interface Anyone {}
        @JsonFilter("some")
        record Account(
                @JsonView(Staff.class) @JsonPriority(1) int secret,
                @JsonPriority(2) int filtered,
                @JsonView(Anyone.class) @JsonPriority(3) String name,
                @JsonView(Anyone.class) @JsonPriority(4) String none,
                @JsonPriority(5) int always) {}
        jackson.keepOnly("secret", "name", "none", "always");
        Account account = new Account(1, 2, "n", null, 5);

        assertThat(priorities(account)).isEqualTo("/always=5 /name=3 /none=4 /secret=1");
        jackson.useView(Anyone.class);
        assertThat(priorities(account)).isEqualTo("/always=5 /name=3 /none=4");
    }

    @Test
    void unwrappedMembers() {
        record Inner(
                @JsonUnwrapped(prefix = "r.") Object review,
                @JsonUnwrapped @JsonPriority(7) Object item) {}
        record Outer(
                int before,
                @JsonUnwrapped(prefix = "in.") Inner inner,
                @JsonPriority(7) int next,
                int after) {}

        assertThat(priorities(new Outer(1, new Inner(REVIEW, ITEM), 2, 3)))
                .isEqualTo("/in.itemId=80 /in.note=7 /in.r.stars=60 /in.r.text=25 /next=7");
    }

    @JsonFilter("some")
    static final class Open {
        public @JsonPriority(HIGH) int id = 1;
        public int plain = 2;
        private final Map<String, Object> extra;

        Open(Map<String, Object> extra) {
            this.extra = new TreeMap<>(extra);
        }

        @JsonAnyGetter
        @JsonPriority(LOW)
        Map<String, Object> extra() {
            return extra;
        }
    }

    @Test
    void anyGettersEvenWhenTheyRepeatAName() {
        jackson.keepOnly("id", "plain", "a", "z");

        assertThat(priorities(new Open(Map.of("a", 1, "hidden", 2, "z", ITEM))))
                .isEqualTo("/a=25 /id=80 /z/itemId=80 /z/note=25");
        assertThat(priorities(List.of(new Open(Map.of("plain", 3, "z", ITEM)), REVIEW)))
                .isEqualTo("/0/id=80 /0/plain=25 /0/z/itemId=80 /0/z/note=25 /1/stars=60 /1/text=25");
    }

    @JsonPriority(11)
    @BoxedForm
    record Boxed(Item item) {}

    @JsonPriority(13)
    enum Level {
        ONE
    }

    @Test
    void valuesWithAFormOfTheirOwn() {
        @JsonPriority(12)
        record Wrapper(@JsonValue Item item) {}
        record Forms(
                Boxed boxed,
                Wrapper wrapper,
                Level level,
                @JsonPriority(14) @JsonRawValue String raw,

                @JsonPriority(15) @AsText long text,

                @JsonPriority(16) @ToItem int converted) {}

        assertThat(priorities(new Forms(new Boxed(ITEM), new Wrapper(ITEM), Level.ONE, "[ 1.50 ]", 7, 8)))
                .isEqualTo("/boxed/byCodec/itemId=80 /boxed/byCodec/note=11 /boxed/byProvider/itemId=80"
                        + " /boxed/byProvider/note=11 /boxed/byTree/itemId=11 /boxed/byTree/note=11"
                        + " /converted/itemId=80 /converted/note=16 /level=13 /raw/0=14 /text=15"
                        + " /wrapper/itemId=80 /wrapper/note=12");
    }

    @Test
    void objectsWrittenAsArrays() {
        @JsonFormat(shape = JsonFormat.Shape.ARRAY)
        record Pair(
                @JsonPriority(HIGH) int first,
                int second,
                @JsonPriority(LOW) int third) {}

        assertThat(priorities(new Pair(1, 2, 3))).isEqualTo("/0=80 /2=25");
    }

    @Test
    void collectionsMapsOptionalsAndGenerics() {
        record Page<T>(@JsonPriority(7) T first, List<List<T>> rows, Map<String, T> byName, Optional<T> maybe) {}

        assertThat(priorities(new Page<>(
                        ITEM, List.of(List.of(), Arrays.asList(ITEM, ITEM)), Map.of("k", ITEM), Optional.of(ITEM))))
                .isEqualTo("/byName/k/itemId=80 /first/itemId=80 /first/note=7 /maybe/itemId=80"
                        + " /rows/1/0/itemId=80 /rows/1/1/itemId=80");
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "kind")
    interface Pet {}

    record Cat(@JsonPriority(HIGH) int lives) implements Pet {}

    @JsonPriority(LOW)
    record Dog(String kind, int tricks) implements Pet {}

    @JsonPriority(9)
    static final class Litter extends ArrayList<Object> {
        private static final long serialVersionUID = 1;
    }

    @Test
    void subtypesWithTypeIds() {
        record Home(
                @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
                Pet boxed,

                @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "is")
                Litter litter) {}
        Litter litter = new Litter();
        litter.add(ITEM);

        assertThat(priorities(new Home(new Cat(9), litter)))
                .isEqualTo("/boxed/Cat/lives=80 /litter/0/is=9 /litter/0/itemId=80 /litter/0/note=9");
    }

    @Test
    void aTypeIdThatRepeatsAMembersName() {
        record Declaration(List<Pet> root) {}
        jackson.useRootType(Declaration.class.getRecordComponents()[0].getGenericType());
        assumeThatCode(() -> jackson.write(List.of(new Dog("twice", 2))))
                .as("Jackson 3.3 refuses such a type")
                .doesNotThrowAnyException();

        assertThat(priorities(List.of(new Dog("twice", 2), new Cat(9))))
                .isEqualTo("/0/kind=25 /0/tricks=25 /1/lives=80");
    }

    @Test
    void defaultTyping() {
        jackson.enable(Option.DEFAULT_TYPING);
        record Holder(Object any) {}

        // The type id is an element, and cannot come after the stars in the next one (P2).
        assertThat(priorities(new Holder(REVIEW))).isEqualTo("/any/0=60 /any/1/stars=60 /any/1/text=25");
    }

    @JsonPriority(LOW)
    @JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id")
    static final class Person {
        public final @JsonPriority(HIGH) int id;
        public Person friend = this;

        Person(int id) {
            this.id = id;
        }
    }

    @Test
    void typesThatReferToThemselves() {
        record Tree(
                @JsonPriority(HIGH) int id,
                @JsonPriority(LOW) List<Tree> below,
                String note) {}
        Person person = new Person(1);
        person.friend = new Person(2);

        assertThat(priorities(new Tree(1, List.of(new Tree(2, List.of(), "b")), "a")))
                .isEqualTo("/below/0/id=80 /below/0/note=25 /id=80");
        assertThat(priorities(person)).isEqualTo("/friend/friend=25 /friend/id=80 /id=80");
    }

    @Test
    void rootWrapping() {
        @JsonRootName("order")
        record Order(Item item) {}
        jackson.enable(Option.WRAP_ROOT);

        assertThat(priorities(new Order(ITEM))).isEqualTo("/order/item/itemId=80");
    }

    public static final class Fast {
        @JsonPriority(HIGH)
        public int getId() {
            return 1;
        }

        public Review getReview() {
            return REVIEW;
        }
    }

    @Test
    void modulesThatReplaceTheWriters() {
        jackson.enable(Option.BLACKBIRD);

        assertThat(priorities(new Fast())).isEqualTo("/id=80 /review/stars=60 /review/text=25");
    }
}
