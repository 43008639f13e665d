/** Served and posted documents as plans. */
@NullMarked
package dev.pjs.application.document;

import org.jspecify.annotations.NullMarked;
