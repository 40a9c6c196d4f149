package io.rmrscope.findings;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.report.Report;
import io.rmrscope.report.Transfers.Between;
import io.rmrscope.report.Transfers.Pair;
import io.rmrscope.testing.LockBuilder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The runs last ten seconds, so 10 million passages of 100 ns are a tenth of a CPU. */
class LineRulesTest {
  private static final long PASSAGES = 10_000_000;
  private static final String READ_LOCK =
      "java.util.concurrent.locks.ReentrantReadWriteLock$ReadLock";

  private static LockBuilder busy(String name, long passages) {
    return lock(name).passages(passages, 7, 0, 50, 50).waited(0, 0);
  }

  private static LockBuilder readers() {
    return busy("a.Routes.lock", PASSAGES).type(READ_LOCK).shared().transfers(200, 0);
  }

  private static Pair pair(Between between) {
    return new Pair("Slot.word", "a.Other.lock", "Other.flag", between, 10);
  }

  private static List<Finding> first(LockBuilder... locks) {
    Report report = report().with(locks).build();
    return Findings.of(report, report.locks().get(0));
  }

  @Test
  void falseSharingNamesBothSidesAndTheShareOfACpu() {
    Finding finding =
        first(busy("a.Table.lock", PASSAGES).transfers(150, 100, pair(Between.OBJECTS))).get(0);

    assertThat(finding.kind().id()).isEqualTo("false-sharing");
    assertThat(finding.headline())
        .isEqualTo(
            "Slot.word of a.Table.lock shares a cache line with Other.flag of a.Other.lock.");
    assertThat(finding.evidence()).contains("100 ns", "10% of a CPU");
    assertThat(finding.advice()).contains("objects 128 bytes apart");
  }

  @Test
  void theAdviceFitsWhatSharesTheLine() {
    assertThat(
            first(busy("a", PASSAGES).transfers(100, 100, pair(Between.ELEMENTS))).get(0).advice())
        .contains("elements");
    assertThat(first(busy("a", PASSAGES).transfers(100, 100, pair(Between.FIELDS))).get(0).advice())
        .contains("superclass");
  }

  @Test
  void aLossOfOnePercentOfACpuIsNoFinding() {
    assertThat(first(busy("a", PASSAGES / 10).transfers(100, 100, pair(Between.OBJECTS))))
        .extracting(Finding::kind)
        .containsExactly(Kind.NOTHING_TO_FIX);
  }

  @Test
  void anExclusiveLockThatThreadsReallyShareRaisesNeither() {
    assertThat(first(busy("a", PASSAGES).transfers(200, 0)))
        .extracting(Finding::kind)
        .containsExactly(Kind.NOTHING_TO_FIX);
  }

  @Test
  void collidingReadersAreSentToBravoOnlyWhereWritesAreRare() {
    Finding rare = first(readers()).get(0);
    Finding some = first(readers(), busy("a.Routes.lock", PASSAGES / 20)).get(0);

    assertThat(rare.kind().id()).isEqualTo("readers-collide");
    assertThat(rare.evidence()).contains("20% of a CPU");
    assertThat(rare.advice()).contains("swapReadWrite=a.Routes:bravo");
    assertThat(some.kind()).isEqualTo(Kind.READERS_COLLIDE);
    assertThat(some.advice()).doesNotContain("bravo");
  }

  /** The benchmark's gain holds at one write in a thousand, and is gone at one in a hundred. */
  @Test
  void bravoIsNamedUpToOneWriteInAThousand() {
    assertThat(first(readers(), busy("a.Routes.lock", PASSAGES / 1_000)).get(0).advice())
        .contains("bravo");
    assertThat(first(readers(), busy("a.Routes.lock", PASSAGES / 500)).get(0).advice())
        .doesNotContain("bravo");
  }

  @Test
  void bravoIsNotNamedWhereItCannotBeSwappedInOrIsAlready() {
    LockBuilder inTheJdk =
        busy("java.util.logging.Levels.lock", PASSAGES).type(READ_LOCK).shared().transfers(200, 0);

    assertThat(List.of(first(inTheJdk).get(0), first(readers().algorithm("bravo")).get(0)))
        .allMatch(finding -> finding.kind() == Kind.READERS_COLLIDE)
        .noneMatch(finding -> finding.advice().contains("bravo"));
  }

  @Test
  void readersAreNotBlamedForWhatWritersCause() {
    assertThat(first(readers(), busy("a.Routes.lock", PASSAGES)).get(0).kind())
        .isEqualTo(Kind.NOTHING_TO_FIX);
  }

  /** The readers lose 2 s. */
  @Test
  void trafficAndWaitingRankByTheTimeLost() {
    Report report =
        report()
            .with(
                lock("a.Less.lock").passages(1000, 7, 2, 1_000_000, 50).waited(1_000_000_000, 1000),
                readers(),
                lock("a.More.lock")
                    .passages(1000, 7, 2, 3_000_000, 50)
                    .waited(3_000_000_000L, 1000))
            .build();

    assertThat(Ranked.costliestFirst(report))
        .extracting(entry -> entry.lock().key().name())
        .containsExactly("a.More.lock", "a.Routes.lock", "a.Less.lock");
  }
}
