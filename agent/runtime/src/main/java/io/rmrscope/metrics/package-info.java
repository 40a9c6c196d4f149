/**
 * Turns reports into Micrometer meters, and those into Prometheus text or an OTLP request.
 *
 * <p>{@code LockColumns} and {@code AgentMeters} describe every meter once, and {@code
 * SeriesBinder} keeps them in one long-lived registry. That is not Micrometer's Prometheus or OTLP
 * registry: the histograms arrive finished, and those read the application's system properties or
 * start {@code java.util.logging}.
 */
@NullMarked
package io.rmrscope.metrics;

import org.jspecify.annotations.NullMarked;
