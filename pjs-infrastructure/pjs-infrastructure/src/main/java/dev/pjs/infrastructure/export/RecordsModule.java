package dev.pjs.infrastructure.export;

import com.google.inject.AbstractModule;
import dev.pjs.application.record.RecordStore;
import dev.pjs.internal.Internal;

/** Binds the {@link RecordStore}: the records of the documents that are served. */
@Internal
public final class RecordsModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(RecordStore.class).to(StoredRecords.class);
    }
}
