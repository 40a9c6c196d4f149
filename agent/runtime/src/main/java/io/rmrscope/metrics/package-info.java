/**
 * Turns reports into Micrometer meters, and meters into Prometheus text or an OTLP request.
 *
 * <p>The meters live in a registry of our own, for three reasons. The stock registries fill a
 * histogram one value at a time, and ours arrive as finished HdrHistograms. The Prometheus registry
 * reads the {@code io.prometheus.*} properties and {@code PROMETHEUS_CONFIG}, which belong to the
 * application. The OTLP registry logs through {@code java.util.logging}.
 */
@NullMarked
package io.rmrscope.metrics;

import org.jspecify.annotations.NullMarked;
