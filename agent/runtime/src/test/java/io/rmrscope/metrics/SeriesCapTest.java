package io.rmrscope.metrics;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.rmrscope.config.Options;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.LockReport.Waiting;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesCapTest {
  private static final String ACQUISITIONS = "rmrscope_lock_acquisitions_total";
  private static final String WAITED = "rmrscope_lock_waited_seconds_total";
  private static final String WAITING = "rmrscope_lock_waiting_threads";
  private static final long MILLISECOND = 1_000_000;
  private static final int ROOM_FOR_ONE_LOCK = 360;

  private Report current;
  private Metrics metrics = new Metrics(() -> current, ROOM_FOR_ONE_LOCK);

  private Scrape scrape(ReportBuilder report) {
    current = report.build();
    return Scrape.of(metrics, null);
  }

  /** A scrape at {@code minute} of two locks that have each had so many waits of 10 ms. */
  private Scrape scrapeAt(int minute, long early, long late) {
    return scrape(
        report().ran(0, minute * 60_000L).with(waitedFor("early", early), waitedFor("late", late)));
  }

  private static LockBuilder waitedFor(String name, long waits) {
    return lock(name).waits(10 * MILLISECOND, waits).waited(10 * MILLISECOND * waits, waits);
  }

  private static LockBuilder stuck(String name, int threads, long secondsEach) {
    long each = secondsEach * 1000 * MILLISECOND;
    return lock(name)
        .contention(new Contention(threads * each, false, threads, 0, new Waiting(threads, each)));
  }

  /** A report of 100 locks that have each had so many waits of 10 ms. */
  private static ReportBuilder crowdAt(int second, long waits) {
    ReportBuilder report = report().ran(0, second * 1000L);
    for (int i = 0; i < 100; i++) {
      report.with(waitedFor("crowd" + i, waits).acquisitions(second * 1_000_000L));
    }
    return report;
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 10_000})
  void theLockThatIsWaitedForMostNowGetsASlotWhateverCameFirst(long earlierWaits) {
    metrics = new Metrics(() -> current, 5000);
    for (int second = 15; second <= 240; second += 15) {
      scrape(crowdAt(second, earlierWaits));
    }
    Scrape scrape = scrape(crowdAt(255, earlierWaits).with(stuck("late", 8, 1)));
    assertThat(scrape.value(WAITED, "lock=late")).isEqualTo(8);
    assertThat(scrape.value(WAITING, "lock=late")).isEqualTo(8);
  }

  @Test
  void theDefaultCapHasRoomForThe39LocksOfTheFirstRelease() {
    metrics = new Metrics(() -> current, Options.parse("").maxSeries());
    assertThat(scrape(crowdAt(1, 1)).values(WAITED)).as("with (other)").hasSize(39 + 1);
  }

  @Test
  void whereNobodyWaitsABusyLockTakesTheSlotOfAnIdleOne() {
    LockBuilder idle = lock("idle").acquisitions(10).waited(0, 0);
    scrape(report().with(idle));
    Scrape scrape = scrape(report().with(idle, lock("busy").acquisitions(50_000).waited(0, 0)));
    assertThat(scrape.value(ACQUISITIONS, "lock=busy")).isEqualTo(50_000);
  }

  @Test
  void theOverflowAddsUpWaitersAndKeepsTheirTimeOnceTheyHaveGone() {
    Scrape during = scrape(report().with(stuck("a", 9, 1), stuck("b", 2, 1), stuck("c", 3, 1)));
    assertThat(during.value(WAITING, "lock=(other)")).isEqualTo(5);
    assertThat(during.value(WAITED, "lock=(other)")).isEqualTo(5);

    Scrape after = scrape(report().with(stuck("a", 9, 2), waitedFor("b", 300)));
    assertThat(after.value(WAITING, "lock=a")).isEqualTo(9);
    assertThat(after.value(WAITING, "lock=(other)")).isZero();
    assertThat(after.value(WAITED, "lock=(other)")).isEqualTo(6);
  }

  @Test
  void theVariablesOfALockThatWinsASlotCoverTheSamePassagesAsItsOtherSeries() {
    LockBuilder late = waitedFor("late", 1).variable("state", 0, 2, 2, 2);
    scrape(report().with(waitedFor("early", 10), late));
    late = waitedFor("late", 101).variable("state", 0, 202, 202, 202);
    Scrape scrape = scrape(report().with(waitedFor("early", 10), late));
    assertThat(scrape.value("rmrscope_lock_traced_total", "lock=late")).isEqualTo(100);
    assertThat(scrape.values("rmrscope_lock_variable_remote_accesses_total", "lock=late"))
        .containsExactly(200, 200);
  }

  @Test
  void aScrapeOfAThousandEntriesMakesLittleGarbage() throws IOException {
    ReportBuilder report = report();
    for (int i = 0; i < 1000; i++) {
      LockBuilder lock = waitedFor("com.acme.Service" + i + ".lock", i).passages(9, 7, 2, 50, 900);
      for (int v = 0; v < 6; v++) {
        lock.variable("AbstractQueuedSynchronizer.field" + v, 10, 10, v, v);
      }
      report.with(lock);
    }
    current = report.build();
    metrics = new Metrics(() -> current, 5000);
    metrics.prometheus(null).writeTo(OutputStream.nullOutputStream());
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    metrics.prometheus(null).writeTo(OutputStream.nullOutputStream());
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isBetween(1L, 10_000_000L);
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
  void forTheBinderALockThatRegainsItsSlotStartsAgainFromZero() {
    scrapeAt(1, 1000, 5);
    Map<String, Object> first = plainAcquisitionsOfEarly();
    scrapeAt(61, 1000, 105);
    scrapeAt(121, 1050, 105);
    Map<String, Object> back = plainAcquisitionsOfEarly();
    assertThat((double[]) first.get("values")).containsExactly(1000);
    assertThat((double[]) back.get("values")).containsExactly(50);
    assertThat(back.get("since")).isNotEqualTo(first.get("since"));
  }

  private Map<String, Object> plainAcquisitionsOfEarly() {
    return metrics.plain().stream()
        .filter(meter -> meter.get("name").equals("rmrscope.lock.acquisitions"))
        .filter(meter -> ((Map<?, ?>) meter.get("tags")).containsValue("early"))
        .findFirst()
        .orElseThrow();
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
    long[] waited = new long[locks.length];
    Map<String, Double> lastSeen = new HashMap<>();
    for (int round = 1; round <= 60; round++) {
      int i = random.nextInt(locks.length);
      long wait = random.nextInt(50) * MILLISECOND;
      waited[i] += 3 * wait;
      locks[i].passages(3, random.nextInt(20), 2, wait, 50).waited(waited[i], round);
      Scrape scrape = scrape(report().ran(0, round * 120_000L).with(locks));
      scrape.assertPossibleHistograms();
      scrape.assertNoneFellSince(new Scrape(lastSeen));
      lastSeen.putAll(scrape.samples());
    }
    double[] everShown = new Scrape(lastSeen).values(ACQUISITIONS);
    assertThat(everShown).hasSizeGreaterThan(6);
    assertThat(Arrays.stream(everShown).sum()).isEqualTo(60 * 3);
    assertThat(Arrays.stream(new Scrape(lastSeen).values(WAITED)).sum())
        .isCloseTo((double) Arrays.stream(waited).sum() / 1e9, within(1e-9));
  }
}
