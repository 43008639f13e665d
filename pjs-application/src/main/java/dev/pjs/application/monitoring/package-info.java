/** What a server tells its operators. */
@NullMarked
package dev.pjs.application.monitoring;

import org.jspecify.annotations.NullMarked;
