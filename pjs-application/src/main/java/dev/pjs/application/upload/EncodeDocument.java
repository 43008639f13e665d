package dev.pjs.application.upload;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.document.Document;

/** The query for the frames of a document that a client sent. Nothing is stored. */
public record EncodeDocument(Document document, StreamOptions options) {}
