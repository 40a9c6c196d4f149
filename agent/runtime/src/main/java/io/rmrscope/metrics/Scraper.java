package io.rmrscope.metrics;

/**
 * A client that stores a sample at each interval, such as Prometheus.
 *
 * @param address where its request came from
 * @param timeoutMillis its scrape timeout, which is never longer than its interval
 */
public record Scraper(String address, long timeoutMillis) {}
