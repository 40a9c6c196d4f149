package io.rmrscope.samples.overhead;

import io.rmrscope.samples.service.Load;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.FutureTask;

/** The clients of one shop, in this JVM, and a Prometheus that scrapes its agent. */
final class Customers {
  private static final int CLIENTS = 8;
  private static final long SCRAPE_MILLIS = 15_000;

  private final LiveJvm shop;
  private final Load load;

  /** In the shop's running time. The first scrape is soon, as a service's would be. */
  private long untilScrapeMillis = SCRAPE_MILLIS / 3;

  Customers(LiveJvm shop) throws IOException {
    this.shop = shop;
    load = new Load((int) shop.read()[0], CLIENTS);
  }

  /**
   * Returns the requests per second, the server's microseconds of CPU per request and the p99
   * latency in microseconds, for the last stretch between scrapes if it takes several.
   */
  double[] shop(long millis) throws Exception {
    for (long left = millis; ; left -= SCRAPE_MILLIS) {
      double[] figures = shopWithinAScrape(Math.min(left, SCRAPE_MILLIS));
      if (left <= SCRAPE_MILLIS) {
        return figures;
      }
    }
  }

  private double[] shopWithinAScrape(long millis) throws Exception {
    untilScrapeMillis -= millis;
    boolean scrapes = untilScrapeMillis < 0 && shop.trial.arm().traces();
    untilScrapeMillis += untilScrapeMillis < 0 ? SCRAPE_MILLIS : 0;
    FutureTask<Boolean> scrape =
        new FutureTask<>(
            () -> {
              if (scrapes) {
                Thread.sleep(millis / 4); // The agent of a new JVM is yet to listen.
                shop.trial.fetch("/metrics");
              }
              return scrapes;
            });
    long cpuBefore = shop.cpuNanos();
    new Thread(scrape).start();
    Load.Served served = load.run(Duration.ofMillis(millis));
    var unused = scrape.get();
    double cpuMicros = (double) (shop.cpuNanos() - cpuBefore) / 1e3;
    return new double[] {
      served.perSecond(), cpuMicros / (double) served.requests(), (double) served.p99Nanos() / 1e3
    };
  }

  /** Checks the shop's books. */
  double[] leave() throws IOException {
    load.audit();
    load.close();
    return new double[0];
  }
}
