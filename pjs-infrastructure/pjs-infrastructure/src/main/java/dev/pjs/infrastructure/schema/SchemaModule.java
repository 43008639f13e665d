package dev.pjs.infrastructure.schema;

import com.google.inject.AbstractModule;
import dev.pjs.application.document.SchemaValidator;
import dev.pjs.internal.Internal;

/** Binds the {@link SchemaValidator}. */
@Internal
public final class SchemaModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(SchemaValidator.class).to(JsonSchemaValidator.class);
    }
}
