package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.NAME;
import static io.rmrscope.compare.Runs.change;
import static io.rmrscope.compare.Runs.compare;
import static io.rmrscope.compare.Runs.run;
import static io.rmrscope.compare.Runs.slice;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rmrscope.report.Blame;
import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.Share;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One report from before a deploy, and one from after. */
class DeployTest {
  private static final long MS = 1_000_000;
  private static final String GET = "com.acme.Catalog.get:20";

  /** Ten equal seconds. */
  static LockBuilder steady(LockBuilder lock, long rate, long waited, long hold, long dsm) {
    for (int second = 0; second < 10; second++) {
      lock.slice(second(second, rate, waited, hold, dsm));
    }
    return lock.passages(10 * rate, dsm, 2, 500, hold).waited(10 * waited, waited == 0 ? 0 : 1000);
  }

  static Slice second(int second, long n, long waited, long hold, long dsm) {
    Percentiles holds = new Percentiles(hold, hold, hold);
    ModelCounts rmrs = ModelCounts.of(dsm * n, 2 * n);
    return new Slice(1000L * second, 1000, n, n, rmrs, 500 * n, hold * n, 4, 1, holds, waited);
  }

  private static LockBuilder catalog(long waited, long hold, String... stack) {
    Share.Site site = new Share.Site(stack[stack.length - 1], "Catalog.java");
    return steady(lock("com.acme.Catalog.lock"), 500, waited, hold, 7)
        .heldBy(new Share(10 * waited, Share.Kind.CODE, List.of(stack), "main", site, List.of()));
  }

  private static Report service(LockBuilder... changing) {
    ReportBuilder run = run(changing).sampled().arm("x").blindSpots();
    for (int i = 0; i < 40; i++) {
      run.with(steady(lock("com.acme.Busy.lock" + i), 9000, i * MS, 100, 7));
    }
    return run.build();
  }

  static Report before() {
    return service(
        catalog(4 * MS, 40_000, GET), steady(lock("com.acme.Old.lock"), 50, 200 * MS, 100, 7));
  }

  static Report after() {
    return service(
        catalog(900 * MS, 1_000_000, "com.acme.Catalog.reload:71"),
        steady(lock("com.acme.Audit.lock"), 2, 300 * MS, 100, 7));
  }

  @Test
  void theFirstScreenRanksNamesTheNewHolderAndFoldsTheRest(@TempDir Path dir) throws IOException {
    ReportFile.write(dir.resolve("a"), before());
    ReportFile.write(dir.resolve("b"), after());
    Child.Result result =
        Cli.run("compare", dir.resolve("a"), dir.resolve("b"), "--fail-if-worse=waited");

    assertThat(result.out().lines()).hasSizeLessThan(24).allMatch(line -> line.length() <= 100);
    assertThat(result.out().lines().map(line -> line.strip().replaceAll(" +", " ")))
        .containsSequence(
            "com.acme.Catalog.lock 4 ms/s 900 ms/s +896 ms/s worse",
            "New holder: reload (Catalog.java:71), 100% of the waiting in B.",
            "hold 40 us -> 1 ms, worse; hold.p99 40 us -> 1 ms, worse.",
            "com.acme.Audit.lock absent 300 ms/s +300 ms/s worse",
            "com.acme.Old.lock 200 ms/s absent -200 ms/s better",
            "40 other locks: the same time waited.");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).contains("worse: waited of com.acme.Audit.lock");
  }

  private static String suspect(LockBuilder before, LockBuilder after) {
    Comparison comparison =
        compare(
            List.of(run(before).blindSpots().build()), List.of(run(after).blindSpots().build()));
    return comparison.locks().get(0).suspect().sentence();
  }

  @Test
  void aHolderThatOnlyMovedIsNotNewButItsNewCallIs() {
    assertThat(
            suspect(
                catalog(4 * MS, 1, "com.acme.Catalog.lambda$get$0:20"),
                catalog(
                    900 * MS,
                    1,
                    "com.acme.Io.read:5",
                    "com.acme.Rules.check:9",
                    "com.acme.Catalog.lambda$get$3:31")))
        .startsWith("Holder: ")
        .endsWith("and 100% in A. New under the lock: Rules.check.");
  }

  @Test
  void aHolderIsNotCalledNewWhereNobodyWaitedBefore() {
    assertThat(suspect(catalog(0, 1, GET).blame(Blame.NONE), catalog(900 * MS, 1, GET)))
        .isEqualTo("Holder: get (Catalog.java:20), 100% of the waiting in B, and not seen in A.");
  }

  @Test
  void aStrayStackNamesNoHolder() {
    Blame blame = catalog(900 * MS, 1, GET).build().blame();
    LockBuilder stray =
        catalog(900 * MS, 1, GET).blame(new Blame(blame.holders(), List.of(), List.of(), 1, 0, 1));
    assertThat(compare(List.of(before()), List.of(service(stray))).locks())
        .allMatch(lock -> lock.suspect() == null);
  }

  @Test
  void aFewPassagesThatLostTheCpuAreNoVerdictOnOneRun() {
    LockBuilder calm = lock(NAME).passages(5000, 7, 2, 100, 2000);
    LockBuilder hit =
        lock(NAME).passages(4800, 7, 2, 100, 2000).passages(200, 7, 2, 900_000, 60_000);
    List<Report> a = List.of(run(calm).build());
    List<Report> b = List.of(run(hit).build());
    for (Metric metric : List.of(Metric.HOLD_P99, Metric.WAIT_P99)) {
      assertThat(change(metric, a, b).b()).isGreaterThan(20 * change(metric, a, b).a());
      assertThat(Wording.verdict(change(metric, a, b))).startsWith("not enough data: up to ");
    }
  }

  @Test
  void aLongerHoldHasItsRowThoughNobodyWaits() {
    Comparison comparison =
        compare(
            List.of(service(catalog(0, 40_000, GET))), List.of(service(catalog(0, 900_000, GET))));
    assertThat(Overview.of(comparison).ranked())
        .extracting("id.name")
        .containsExactly("com.acme.Catalog.lock");
  }

  @Test
  void aHangAtTheEndCountsAsTimeWaited() {
    LockBuilder hung = steady(lock(NAME), 500, 0, 100, 7).waited(80_000 * MS, 8);
    for (int second = 10; second < 20; second++) {
      hung.slice(second(second, 0, 8000 * MS, 0, 0));
    }
    List<Report> before = List.of(run(steady(lock(NAME), 500, 0, 100, 7)).build());
    // From 4 s to 19 s, of which the last nine have eight threads waiting.
    assertThat(change(Metric.WAITED, before, List.of(run(hung).build())).b())
        .isCloseTo(8e9 * 9 / 15, within(1.0));
  }

  /** Then it serves 500 requests a second, and takes the lock once more on its way out. */
  private static List<Report> server(long atBoot, int bootSeconds, long healthChecks, int seconds) {
    LockBuilder lock = lock(NAME).passages(5000, 7, 2, 500, 100).slice(slice(0, 1000, atBoot, 100));
    for (int second = 1; second < bootSeconds + seconds; second++) {
      long requests = second < bootSeconds ? healthChecks : 500;
      if (requests > 0) {
        lock.slice(slice(1000L * second, 1000, requests, 100));
      }
    }
    lock.slice(slice(1000L * (2 * bootSeconds + seconds), 1000, 1, 100));
    return Stream.generate(() -> run(lock).build()).limit(3).toList();
  }

  @ParameterizedTest
  @CsvSource({"1, 0, 6", "1, 0, 2", "1, 1, 6", "2000, 0, 8"})
  void aSlowBootIsNoLossOfThroughput(long atBoot, long healthChecks, int seconds) {
    Change change =
        change(
            Metric.THROUGHPUT,
            server(atBoot, 1, healthChecks, seconds),
            server(atBoot, 6, healthChecks, seconds));
    assertThat(change.a()).isCloseTo(500, within(1e-6));
    assertThat(change.b()).isCloseTo(500, within(1e-6));
    assertThat(change.verdict()).isEqualTo(Verdict.NO_DIFFERENCE);
  }
}
