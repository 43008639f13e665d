package dev.pjs.application.watch;

import dev.pjs.application.request.StreamOptions;
import dev.pjs.frame.Plan;
import dev.pjs.topic.Revision;
import java.util.function.Function;

/**
 * What a resource held when a request read it.
 *
 * @param resource the key under which its old versions are kept. It includes the caller if the answer may depend on who
 *     asks (U9).
 * @param planner plans this revision, through a cache if the resource has one
 */
public record Snapshot(String resource, Revision revision, Function<StreamOptions, Plan> planner) {}
