package io.rmrscope.report;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;

import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.testing.Jvm;
import io.rmrscope.testing.ReportBuilder;
import java.nio.file.Path;

/** Reports that several tests share. */
public final class Examples {
  /** Has only the fields of the first format. Never change it: such files must always open. */
  public static final Path FORMAT_1 =
      Jvm.ROOT
          .resolve("agent/core/src/test/resources/io/rmrscope/report/format-1.json")
          .toAbsolutePath();

  /** Would run as a formula, as markup or as a terminal command if it did not stay text. */
  public static final String AWKWARD = "=1+1,\"<b>\"\n\033[2J锁";

  private Examples() {}

  /**
   * A sampled run with measured waits, least waited for first: a monitor, a lock of which little
   * was traced, and one that is never released.
   */
  public static ReportBuilder measured() {
    long second = 1_000_000_000;
    return report()
        .sampled()
        .with(
            lock("a.Sync")
                .monitor()
                .waits(20_000_000, 50)
                .contention(new Contention(second, true, 50, 0, null)),
            lock("a.Thin.lock")
                .passages(98_000, 7, 0, 50, 90)
                .passages(2_000, 9, 4, 2_000_000, 90)
                .traced(50, 40.5)
                .contention(
                    new Contention(
                        4 * second, false, 2_000, second / 10, new LockReport.Waiting(0, 0)))
                .slice(
                    new LockReport.Slice(
                        0,
                        10_000,
                        100_000,
                        50,
                        ModelCounts.of(352, 4),
                        2_002_450,
                        4_500,
                        3,
                        1,
                        null,
                        4 * second)),
            lock("a.Stuck.lock").traced(0, 0).waited(21 * second, 7).waiting(7, 3 * second));
  }

  /**
   * Uses every field but those of measured waits. The quiet lock comes first, and the monitor last.
   */
  public static ReportBuilder everything() {
    return report()
        .nodes("numa", 2, "a note")
        .arm(AWKWARD)
        .notice("a.Broken could not be woven")
        .dropped("maxEntries", 3)
        .probeCost(40, 30, 90)
        .with(
            lock("a.Quiet.lock").shared().passages(1000, 7, 0, 50, 20),
            lock("a.Busy.lock")
                .algorithm("tas")
                .others(1, 2, 3, 4)
                .passages(900, 3, 2, 100, 200)
                .passages(100, 1000, 40, 8_000_000, 200)
                .stall(8_000_000, AWKWARD, "a.Busy.get(Busy.java:12)")
                .variable("Tas.owner", 0, 1000, 1000, 0)
                .variable(
                    new LockReport.Variable(
                        "Tas.held", 5, 102_000, ModelCounts.of(101_700, 5800), true))
                .handovers("node 0", "node 1", 700)
                .handovers("node 1", "node 1", 200)
                .slice(
                    new LockReport.Slice(
                        1000, 1000, 9, 8, ModelCounts.of(7, 6), 5, 4, 3, 0.5, null, null))
                .slice(
                    new LockReport.Slice(
                        2000,
                        1000,
                        9,
                        8,
                        ModelCounts.of(7, 6),
                        5,
                        4,
                        3,
                        0.5,
                        new LockReport.Percentiles(1, 2, 3),
                        null)),
            lock(AWKWARD).monitor().waits(200, 2));
  }
}
