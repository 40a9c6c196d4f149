/**
 * Turns reports into series, and series into Prometheus text or an OTLP request.
 *
 * <p>{@code LockColumns} and {@code AgentMeters} describe every meter once, in terms that no format
 * owns. There is no meter registry: the histograms arrive finished, and the stock registries read
 * the application's system properties or start {@code java.util.logging}.
 */
@NullMarked
package io.rmrscope.metrics;

import org.jspecify.annotations.NullMarked;
