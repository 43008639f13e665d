package dev.pjs.application.topic;

import dev.pjs.application.request.StreamOptions;

/** The query for the newest version of a topic, to be read with these options. */
public record ReadTopic(TopicName name, StreamOptions options) {}
