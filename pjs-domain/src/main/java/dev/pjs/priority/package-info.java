/** What matters in a document: priorities, rules and strategies. */
@NullMarked
package dev.pjs.priority;

import org.jspecify.annotations.NullMarked;
