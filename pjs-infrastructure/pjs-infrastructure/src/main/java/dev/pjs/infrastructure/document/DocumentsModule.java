package dev.pjs.infrastructure.document;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import dev.pjs.application.document.DocumentStore;
import dev.pjs.application.settings.Setting;
import dev.pjs.application.settings.Settings;
import dev.pjs.infrastructure.sample.SampleStore;
import dev.pjs.internal.Internal;
import jakarta.inject.Singleton;
import java.nio.file.Path;

/** Binds the {@link DocumentStore}: the setting {@code directory}, or the samples without it. */
@Internal
public final class DocumentsModule extends AbstractModule {
    @Provides
    @Singleton
    static DocumentStore store(Settings settings) {
        String directory = settings.get(Setting.DIRECTORY);
        return directory.isEmpty() ? new SampleStore() : new DirectoryStore(Path.of(directory));
    }
}
