package dev.pjs.infrastructure.jackson.contract;

import org.junit.jupiter.api.Nested;

/** What holds for the {@code PjsMapper} of every Jackson. Each module runs it in a subclass. */
public abstract class MapperContract {
    /** A new mapper, which fails on empty beans and writes members without a view in every view. */
    protected abstract Jackson newJackson();

    @Nested
    class Writing extends WritingContract {
        Writing() {
            super(newJackson());
        }
    }

    @Nested
    class Priorities extends PriorityContract {
        Priorities() {
            super(newJackson());
        }
    }

    @Nested
    class LateValues extends LateValueContract {
        LateValues() {
            super(newJackson());
        }
    }

    @Nested
    class LateTypes extends LateTypeContract {
        LateTypes() {
            super(newJackson());
        }
    }

    @Nested
    class LateAnnotations extends LateAnnotationContract {
        LateAnnotations() {
            super(newJackson());
        }
    }
}
