package io.rmrscope.findings;

import static io.rmrscope.findings.Finding.Kind.CONTENDED;
import static io.rmrscope.findings.Finding.Kind.LONG_HOLD;
import static io.rmrscope.findings.Finding.Kind.NOTHING_TO_FIX;
import static io.rmrscope.findings.Finding.Kind.RARE_STALL;
import static io.rmrscope.findings.Finding.Kind.REFUSED;
import static io.rmrscope.findings.Finding.Kind.SHORT_OF_CPU;
import static io.rmrscope.findings.Finding.Kind.STILL_WAITING;
import static io.rmrscope.findings.Finding.Kind.TOO_FEW;
import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Findings rest on the measured waits, whatever the traced passages suggest. Runs last 10 s. */
class MeasuredWaitsTest {
  private static final String NAME = "com.acme.Cache.lock";
  private static final long MS = 1_000_000;
  private static final long SECOND = 1_000 * MS;

  private static List<Finding> findings(LockBuilder lock) {
    Report report = report().sampled().with(lock).build();
    return Findings.of(report, report.locks().get(0));
  }

  private static List<Kind> kinds(LockBuilder lock) {
    return findings(lock).stream().map(Finding::kind).toList();
  }

  /** 1,000 passages that each wait and hold for 2 ms. */
  private static LockBuilder slow() {
    return lock(NAME).passages(1_000, 7, 2, 2 * MS, 2 * MS).handovers("a", "b", 999);
  }

  private static LockBuilder waking(LockBuilder lock, long nanos, long waits, long wakingNanos) {
    return lock.contention(new Contention(nanos, false, waits, wakingNanos, null));
  }

  @Test
  void threadsThatOnlyLostTheirCpuHaveNoProblem() {
    assertThat(kinds(slow().waited(2 * SECOND, 1_000))).containsExactly(LONG_HOLD);
    assertThat(kinds(slow().waits(500 * MS, 3).waited(0, 0))).containsExactly(NOTHING_TO_FIX);
  }

  @Test
  void slowAcquiresThatMetNoOneDoNotMakeOneWaitOften() {
    assertThat(kinds(slow().waited(20 * MS, 1))).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(slow().waited(20 * MS, 10))).containsExactly(LONG_HOLD);
  }

  @Test
  void aLongHoldNeedsWaitsAsLongAsItWouldCause() {
    assertThat(kinds(slow().waited(SECOND, 20_000))).containsExactly(LONG_HOLD);
    assertThat(kinds(slow().waited(SECOND, 20_001))).containsExactly(CONTENDED);
  }

  @Test
  void aLongHoldNeedsEnoughTracedPassages() {
    assertThat(kinds(slow().waited(SECOND, 500).traced(40, 5))).containsExactly(LONG_HOLD);
    assertThat(kinds(slow().waited(SECOND, 500).traced(40, 4))).containsExactly(CONTENDED);
  }

  @Test
  void aFewSlowHoldsAreNamedIfTheyAccountForTheWaits() {
    // The quick holds come to 2 s, and the slow ones to 1 s.
    LockBuilder lock =
        lock(NAME).passages(20_000_000, 1, 0, 50, 100).passages(200, 9, 4, 5 * MS, 5 * MS);
    assertThat(findings(lock.waited(SECOND, 200)).get(0).headline()).contains("slow holder");
    assertThat(findings(lock.waited(3 * SECOND, 200)).get(0).headline())
        .doesNotContain("slow holder");
    assertThat(findings(lock.waited(SECOND, 1_001)).get(0).headline())
        .doesNotContain("slow holder");
  }

  @Test
  void slowWakingIsBlamedOnTheCpusAndNotOnTheHolder() {
    assertThat(kinds(waking(slow(), 2 * SECOND, 1_000, SECOND))).containsExactly(LONG_HOLD);
    List<Finding> findings = findings(waking(slow(), 2 * SECOND, 1_000, 1_500 * MS));
    assertThat(findings).extracting(Finding::kind).containsExactly(SHORT_OF_CPU);
    assertThat(findings.get(0).evidence()).contains("75%", "1.5 ms a wait");
  }

  @Test
  void promptWakingIsNoProofOfAShortage() {
    assertThat(kinds(waking(slow(), 2 * SECOND, 15_000, 1_500 * MS))).containsExactly(SHORT_OF_CPU);
    List<Finding> findings = findings(waking(slow(), 2 * SECOND, 15_001, 1_500 * MS));
    assertThat(findings).extracting(Finding::kind).containsExactly(CONTENDED);
    assertThat(findings.get(0).headline()).contains("waking");
  }

  @Test
  void aRareStallMayBeTheSchedulersToo() {
    for (long wakingNanos : new long[] {0, 150 * MS}) {
      LockBuilder lock = lock(NAME).waits(50, 9_999).waits(200 * MS, 1);
      Report hour = report().ran(0, 3_600_000).with(waking(lock, 200 * MS, 1, wakingNanos)).build();
      assertThat(Findings.of(hour, hour.locks().get(0)))
          .extracting(Finding::kind)
          .containsExactly(wakingNanos == 0 ? RARE_STALL : SHORT_OF_CPU);
    }
  }

  @Test
  void waitersAtALockThatIsNeverReleasedAreAProblem() {
    List<Finding> findings = findings(lock(NAME).waited(21 * SECOND, 7).waiting(7, 3 * SECOND));
    assertThat(findings).extracting(Finding::kind).containsExactly(STILL_WAITING);
    assertThat(findings.get(0).evidence()).isEqualTo("7 threads are waiting now, one for 3 s.");
    assertThat(kinds(lock(NAME).waited(MS, 1).waiting(1, MS))).containsExactly(STILL_WAITING);
  }

  @Test
  void aQueueThatMovesIsNotStillWaiting() {
    assertThat(kinds(slow().waited(3 * SECOND, 1_000).waiting(8, SECOND - 1)))
        .containsExactly(LONG_HOLD);
    assertThat(kinds(slow().waited(3 * SECOND, 1_000).waiting(8, SECOND)))
        .containsExactly(STILL_WAITING, LONG_HOLD);
  }

  @Test
  void waitsThatTimeOutAreNamed() {
    assertThat(findings(lock(NAME).others(0, 20, 0, 0).waited(60 * SECOND, 20)))
        .singleElement()
        .satisfies(finding -> assertThat(finding.kind()).isEqualTo(REFUSED))
        .satisfies(finding -> assertThat(finding.evidence()).contains("20 attempts", "60 s"));
    // These failures did not wait: the waits are no more than the acquisitions.
    assertThat(kinds(slow().others(0, 5_000, 0, 0).waited(2 * SECOND, 1_000)))
        .containsExactly(LONG_HOLD);
  }

  @Test
  void aFewSpinsThatFillTheSampleAreNotTheLocksHabit() {
    LockBuilder lock =
        lock(NAME)
            .passages(100, 400, 400, MS, 50)
            .variable("v", 0, 0, 40_200, 40_200)
            .traced(200, 100)
            .waited(SECOND, 100);
    assertThat(kinds(lock.passages(100, 2, 2, 50, 50))).containsExactly(Kind.REMOTE_SPIN);
    assertThat(kinds(lock.passages(1_000_000, 2, 2, 50, 50))).containsExactly(CONTENDED);
  }

  @Test
  void measuredWaitsNeedNoSample() {
    LockBuilder untraced = lock(NAME).acquisitions(9_000).traced(0, 0);
    assertThat(kinds(untraced.waited(0, 0))).containsExactly(NOTHING_TO_FIX);
    assertThat(kinds(untraced.contention(new Contention(0, true, 0, 0, null))))
        .containsExactly(TOO_FEW);
  }

  @Test
  void anEstimateSaysThatItIsOne() {
    assertThat(findings(slow().waited(2 * SECOND, 1_000)).get(0).evidence())
        .contains("waited 2 s in all, in 1,000 waits")
        .doesNotContain("estimate");
    assertThat(findings(slow().acquisitions(100_000)).get(0).evidence())
        .contains("an estimated 200 s", "wrong a thousandfold");
    Contention spun = new Contention(2 * SECOND, true, 1_000, 0, null);
    assertThat(findings(slow().contention(spun)).get(0).evidence())
        .contains("an estimated 2 s", "from the traced acquisitions");
    assertThat(findings(slow().monitor().contention(spun)).get(0).evidence())
        .contains("an estimated 2 s", "lacks short waits");
  }

  @Test
  void locksRankByTheTimeMeasured() {
    Report report =
        report()
            .with(
                lock("looksWorse").waits(9 * MS, 1_000).waited(SECOND, 100),
                lock("isWorse").waits(50, 1_000).waited(2 * SECOND, 100))
            .build();
    assertThat(Ranked.costliestFirst(report))
        .extracting(entry -> entry.lock().key().name())
        .containsExactly("isWorse", "looksWorse");
  }
}
