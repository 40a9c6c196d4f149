package io.rmrscope.metrics;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesCapTest {
  private static final String ACQUISITIONS = "rmrscope_lock_acquisitions_total";
  private static final long MILLISECOND = 1_000_000;
  private static final int ROOM_FOR_ONE_LOCK = 300;

  private Report current;
  private Metrics metrics = new Metrics(() -> current, ROOM_FOR_ONE_LOCK);

  private Scrape scrape(ReportBuilder report) {
    current = report.build();
    return Scrape.parse(new String(metrics.prometheus(), UTF_8));
  }

  /** A scrape at {@code minute} of two locks that have each had so many waits of 10 ms. */
  private Scrape scrapeAt(int minute, long early, long late) {
    return scrape(
        report()
            .ran(0, minute * 60_000L)
            .with(
                lock("early").waits(10 * MILLISECOND, early),
                lock("late").waits(10 * MILLISECOND, late)));
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 1000, 5000})
  void theCapHoldsAndTheOverflowKeepsTheRest(int cap) {
    metrics = new Metrics(() -> current, cap);
    ReportBuilder report = report();
    for (int i = 0; i < 200; i++) {
      LockBuilder lock = lock("lock" + i).passages(10, 7, 2, 1000L * i, 50);
      for (int v = 0; v < 20; v++) {
        lock.variable("v" + v, 10, 10, v, v);
      }
      report.with(lock);
    }
    Scrape scrape = scrape(report);
    assertThat(scrape.samples().size()).isBetween(cap / 2, cap);
    double[] acquisitions = scrape.values(ACQUISITIONS);
    assertThat(Arrays.stream(acquisitions).sum()).isEqualTo(2000);
    double overflowing = scrape.value("rmrscope_agent_overflow_locks");
    assertThat(overflowing).isEqualTo(200 - (acquisitions.length - 1));
    assertThat(scrape.value(ACQUISITIONS, "lock=(other)")).isEqualTo(10 * overflowing);
  }

  @Test
  void theCostliestVariablesAreNamedAndTheRestAddedUp() {
    LockBuilder lock = lock("l");
    for (int v = 1; v <= 6; v++) {
      lock.variable("v" + v, 100, 100, v * 10L, 0);
    }
    Scrape scrape = scrape(report().with(lock));
    String remote = "rmrscope_lock_variable_remote_accesses_total";
    assertThat(scrape.value(remote, "model=dsm", "variable=(other)")).isEqualTo(10 + 20);
    assertThat(scrape.values(remote, "model=dsm")).containsExactly(30, 30, 40, 50, 60);
  }

  @Test
  void aLockThatTurnsHotTakesTheSlotOfOneThatWentQuiet() {
    assertThat(scrapeAt(1, 1000, 5).value(ACQUISITIONS, "lock=early")).isEqualTo(1000);

    Scrape hourLater = scrapeAt(61, 1000, 105);
    assertThat(hourLater.values(ACQUISITIONS, "lock=early")).isEmpty();
    assertThat(hourLater.value(ACQUISITIONS, "lock=late")).isEqualTo(100);
    assertThat(hourLater.value(ACQUISITIONS, "lock=(other)")).isEqualTo(5);

    assertThat(scrapeAt(121, 1050, 105).value(ACQUISITIONS, "lock=early")).isEqualTo(1050);
  }

  @Test
  void aNearTieDoesNotMoveTheSlot() {
    scrapeAt(1, 100, 90);
    assertThat(scrapeAt(2, 200, 300).value(ACQUISITIONS, "lock=early")).isEqualTo(200);
  }

  @Test
  void anEstimateThatDipsIsHeldAndNotCountedTwice() {
    double[] seen =
        Arrays.stream(new long[] {100, 80, 120})
            .mapToDouble(n -> scrape(report().with(lock("l").acquisitions(n))).value(ACQUISITIONS))
            .toArray();
    assertThat(seen).containsExactly(100, 100, 120);
  }

  @Test
  void nothingFallsOrIsLostWhileSlotsChangeHands() {
    metrics = new Metrics(() -> current, 600);
    Random random = new Random(1);
    LockBuilder[] locks = new LockBuilder[12];
    Arrays.setAll(locks, i -> i % 4 == 0 ? lock("m" + i).monitor() : lock("l" + i));
    Map<String, Double> lastSeen = new HashMap<>();
    for (int round = 1; round <= 60; round++) {
      locks[random.nextInt(locks.length)].passages(
          3, random.nextInt(20), 2, random.nextInt(50) * MILLISECOND, 50);
      Scrape scrape = scrape(report().ran(0, round * 120_000L).with(locks));
      scrape.assertPossibleHistograms();
      scrape.assertNoneFellSince(new Scrape(lastSeen));
      lastSeen.putAll(scrape.samples());
    }
    double[] everShown = new Scrape(lastSeen).values(ACQUISITIONS);
    assertThat(everShown).hasSizeGreaterThan(6);
    assertThat(Arrays.stream(everShown).sum()).isEqualTo(60 * 3);
  }
}
