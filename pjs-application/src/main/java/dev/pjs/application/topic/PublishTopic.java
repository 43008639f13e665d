package dev.pjs.application.topic;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.document.Document;
import java.util.Optional;

/**
 * The command that makes a document the next version of a topic, and creates the topic if need be.
 *
 * @param defaults replace the options that readers may override; if empty, the topic keeps those that it has
 */
public record PublishTopic(TopicName name, Document document, Optional<StreamOptions> defaults, Condition condition) {}
