package dev.pjs.infrastructure.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.PrettyPrinter;
import com.fasterxml.jackson.core.SerializableString;
import com.fasterxml.jackson.core.io.CharacterEscapes;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.json.UTF8JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import dev.pjs.document.TokenIndexer;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;

/**
 * Reports the tokens that Jackson writes to a {@link TokenIndexer}, so that its output need not be parsed.
 *
 * <p>Only the methods whose output is always valid report. A value from any other, such as a raw one or a method of a later
 * Jackson, still raises the generator's own count. The indexer notices the difference, and checks the whole text.
 */
final class IndexingGenerator extends JsonGeneratorDelegate {
    private final DraftOutput output;
    private final TokenIndexer tokens;

    private IndexingGenerator(JsonGenerator generator, DraftOutput output) {
        super(generator, false);
        this.output = output;
        this.tokens = output.tokens();
    }

    /** Returns the generator itself if its settings or its class may make it write anything but minified JSON. */
    static JsonGenerator wrap(JsonGenerator generator, DraftOutput output) {
        return writesMinifiedJson(generator) && generator.getOutputTarget() instanceof DraftOutput
                ? new IndexingGenerator(generator, output)
                : generator;
    }

    private static boolean writesMinifiedJson(JsonGenerator generator) {
        return generator.getClass() == UTF8JsonGenerator.class
                && generator.getPrettyPrinter() == null
                && generator.getCharacterEscapes() == null
                && generator.isEnabled(JsonWriteFeature.QUOTE_FIELD_NAMES.mappedFeature())
                && !generator.isEnabled(JsonWriteFeature.WRITE_NUMBERS_AS_STRINGS.mappedFeature());
    }

    private int position() {
        return output.size() + delegate.getOutputBuffered();
    }

    private JsonGenerator settingsChanged() {
        if (!writesMinifiedJson(delegate)) {
            tokens.distrust();
        }
        return this;
    }

    private void closed(JsonStreamContext container) {
        tokens.close(position(), container.inObject(), container.getNestingDepth(), container.getEntryCount());
    }

    private void number(boolean isValid) {
        tokens.value(position());
        if (!isValid) {
            tokens.distrust();
        }
    }

    @Override
    public void writeStartObject() throws IOException {
        tokens.open(position());
        delegate.writeStartObject();
    }

    @Override
    public void writeStartObject(Object value) throws IOException {
        tokens.open(position());
        delegate.writeStartObject(value);
    }

    @Override
    public void writeStartObject(Object value, int size) throws IOException {
        tokens.open(position());
        delegate.writeStartObject(value, size);
    }

    @Override
    public void writeStartArray() throws IOException {
        tokens.open(position());
        delegate.writeStartArray();
    }

    @Override
    public void writeStartArray(Object value) throws IOException {
        tokens.open(position());
        delegate.writeStartArray(value);
    }

    @Override
    public void writeStartArray(Object value, int size) throws IOException {
        tokens.open(position());
        delegate.writeStartArray(value, size);
    }

    @Override
    public void writeEndObject() throws IOException {
        JsonStreamContext container = delegate.getOutputContext();
        delegate.writeEndObject();
        closed(container);
    }

    @Override
    public void writeEndArray() throws IOException {
        JsonStreamContext container = delegate.getOutputContext();
        delegate.writeEndArray();
        closed(container);
    }

    @Override
    public void writeFieldName(String name) throws IOException {
        tokens.name(position());
        delegate.writeFieldName(name);
    }

    @Override
    public void writeFieldName(SerializableString name) throws IOException {
        tokens.name(position());
        delegate.writeFieldName(name);
    }

    @Override
    public void writeString(String text) throws IOException {
        if (text == null) {
            writeNull();
            return;
        }
        int start = tokens.value(position());
        delegate.writeString(text);
        tokens.string(start, position());
    }

    @Override
    public void writeString(SerializableString text) throws IOException {
        int start = tokens.value(position());
        delegate.writeString(text);
        tokens.string(start, position());
    }

    @Override
    public void writeString(char[] text, int offset, int length) throws IOException {
        int start = tokens.value(position());
        delegate.writeString(text, offset, length);
        tokens.string(start, position());
    }

    @Override
    public void writeNumber(int number) throws IOException {
        tokens.value(position());
        delegate.writeNumber(number);
    }

    @Override
    public void writeNumber(long number) throws IOException {
        tokens.value(position());
        delegate.writeNumber(number);
    }

    @Override
    public void writeNumber(BigInteger number) throws IOException {
        number(number == null || number.getClass() == BigInteger.class);
        delegate.writeNumber(number);
    }

    @Override
    public void writeNumber(BigDecimal number) throws IOException {
        number(number == null || number.getClass() == BigDecimal.class);
        delegate.writeNumber(number);
    }

    @Override
    public void writeNumber(double number) throws IOException {
        number(Double.isFinite(number));
        delegate.writeNumber(number);
    }

    @Override
    public void writeNumber(float number) throws IOException {
        number(Float.isFinite(number));
        delegate.writeNumber(number);
    }

    @Override
    public void writeBoolean(boolean value) throws IOException {
        tokens.value(position());
        delegate.writeBoolean(value);
    }

    @Override
    public void writeNull() throws IOException {
        tokens.value(position());
        delegate.writeNull();
    }

    @Override
    public void writeRaw(String text) throws IOException {
        tokens.distrust();
        delegate.writeRaw(text);
    }

    @Override
    public void writeRaw(String text, int offset, int length) throws IOException {
        tokens.distrust();
        delegate.writeRaw(text, offset, length);
    }

    @Override
    public void writeRaw(SerializableString text) throws IOException {
        tokens.distrust();
        delegate.writeRaw(text);
    }

    @Override
    public void writeRaw(char[] text, int offset, int length) throws IOException {
        tokens.distrust();
        delegate.writeRaw(text, offset, length);
    }

    @Override
    public void writeRaw(char c) throws IOException {
        tokens.distrust();
        delegate.writeRaw(c);
    }

    @Override
    public JsonGenerator enable(Feature feature) {
        delegate.enable(feature);
        return settingsChanged();
    }

    @Override
    public JsonGenerator disable(Feature feature) {
        delegate.disable(feature);
        return settingsChanged();
    }

    @Override
    public JsonGenerator overrideStdFeatures(int values, int mask) {
        delegate.overrideStdFeatures(values, mask);
        return settingsChanged();
    }

    @Override
    public JsonGenerator setPrettyPrinter(PrettyPrinter printer) {
        delegate.setPrettyPrinter(printer);
        return settingsChanged();
    }

    @Override
    public JsonGenerator useDefaultPrettyPrinter() {
        delegate.useDefaultPrettyPrinter();
        return settingsChanged();
    }

    @Override
    public JsonGenerator setCharacterEscapes(CharacterEscapes escapes) {
        delegate.setCharacterEscapes(escapes);
        return settingsChanged();
    }
}
