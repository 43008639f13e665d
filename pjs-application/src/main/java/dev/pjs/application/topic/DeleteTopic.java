package dev.pjs.application.topic;

/** The command that removes a topic and ends its watches. */
public record DeleteTopic(TopicName name, Condition condition) {}
