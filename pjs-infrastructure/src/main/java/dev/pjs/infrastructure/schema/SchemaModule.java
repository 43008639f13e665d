package dev.pjs.infrastructure.schema;

import com.google.inject.AbstractModule;
import dev.pjs.application.document.SchemaValidator;

/** Binds the {@link SchemaValidator}. */
public final class SchemaModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(SchemaValidator.class).to(JsonSchemaValidator.class);
    }
}
