package io.rmrscope.metrics;

import java.util.HashMap;
import java.util.Map;

/**
 * Decides when scrapers may see the value of a series that has just appeared.
 *
 * <p>{@code rate()} and {@code increase()} know nothing of what came before a series' first sample.
 * So scrapers are shown its {@linkplain Tally#baseline baseline} until each of them has had that
 * once. The value is then released to all at the same time, so that it never seems to fall, even to
 * a scraper whose address changes.
 *
 * <p>Two other ways do not work on a stock Prometheus. It ignores creation times unless a feature
 * flag is set, and since 2.52 it rejects a scrape's second sample of a series, where that has no
 * timestamp. With timestamps, the samples would depend on the two hosts' clocks.
 */
final class FirstSamples {
  /**
   * Longer than the two minutes that a scrape interval can be in practice. Growth that may be older
   * than this is history, which a baseline would pass off as a burst.
   */
  static final long RECENT_MILLIS = 3 * 60_000;

  private static final int MAX_ADDRESSES = 64;

  /** Leaves room for jitter, where the timeout is as long as the interval. */
  private static final double SHARE_OF_TIMEOUT = 0.8;

  /** The scrapes from one address, and the last two that were answered in time. */
  private static final class Visits {
    long arrivedMillis;
    Reading last = Reading.NONE;
    Reading beforeLast = Reading.NONE;

    /** Whether scrapes have come faster than one scraper makes them, as through a proxy. */
    boolean shared;

    long seenByAll() {
      return (shared ? beforeLast : last).number();
    }
  }

  private final Map<String, Visits> byAddress = new HashMap<>();

  /** Series that appeared in this reading or earlier have been shown to every scraper. */
  private long released;

  private long nowMillis;

  /**
   * Notes that {@code scraper} is about to be given this reading.
   *
   * @param tookMillis how long it has waited: an answer that comes too late does not count
   */
  void arrive(Scraper scraper, Reading reading, double tookMillis) {
    nowMillis = reading.toMillis();
    byAddress.values().removeIf(visits -> !isRecent(visits.arrivedMillis));
    Visits visits = byAddress.getOrDefault(scraper.address(), new Visits());
    if (byAddress.size() < MAX_ADDRESSES) {
      byAddress.put(scraper.address(), visits);
    }
    double gap = (double) (nowMillis - visits.last.toMillis());
    visits.shared |=
        visits.last.number() > 0 && gap < SHARE_OF_TIMEOUT * (double) scraper.timeoutMillis();
    long seenByAll = byAddress.values().stream().mapToLong(Visits::seenByAll).min().orElse(0);
    released = Math.max(released, seenByAll);
    if (tookMillis < (double) scraper.timeoutMillis() * SHARE_OF_TIMEOUT) {
      visits.beforeLast = visits.last;
      visits.last = reading;
    }
    visits.arrivedMillis = nowMillis;
  }

  /** What the scraper that has just arrived is shown of a series. */
  double[] cells(Tally tally) {
    Reading appeared = tally.appeared();
    boolean held = appeared.number() > released && isRecent(appeared.fromMillis());
    return held ? tally.baseline() : tally.cells();
  }

  private boolean isRecent(long millis) {
    return nowMillis - millis < RECENT_MILLIS;
  }
}
