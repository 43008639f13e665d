package dev.pjs.application.topic;

/** The query for the name, version and size of every topic, sorted by name. */
public record ListTopics() {}
