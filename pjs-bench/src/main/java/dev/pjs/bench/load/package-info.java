/**
 * Load tests: whether the server stays responsive and correct with many slow readers, many large uploads, or a node
 * that is killed. Start at {@code LoadCommand}, which runs each {@code LoadScenario} against servers that it starts on
 * loopback.
 */
@NullMarked
package dev.pjs.bench.load;

import org.jspecify.annotations.NullMarked;
