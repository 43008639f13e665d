/**
 * Reads settings from a YAML file and from {@code PJS_*} environment variables. Start at {@link
 * dev.pjs.infrastructure.config.SettingsLoader}, which matches names to settings and reports errors with their
 * location. {@code SettingsFile} does the YAML.
 */
@NullMarked
package dev.pjs.infrastructure.config;

import org.jspecify.annotations.NullMarked;
