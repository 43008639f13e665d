/**
 * What matters in a document: priorities, rules and strategies.
 *
 * <p>Start at {@link dev.pjs.priority.Rule}, which gives a priority to what a selector picks, and {@link
 * dev.pjs.priority.PriorityStrategy}, which decides the rest. {@code Ranking} combines the two into spans of one
 * priority each. {@code RuleAutomaton} matches all rules in one walk, and {@code AutoStrategy} is the default
 * strategy.
 */
@NullMarked
package dev.pjs.priority;

import org.jspecify.annotations.NullMarked;
