package io.rmrscope.command;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.cli.Main;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Percentiles;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.Jvm;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourcesMergeTest {
  @TempDir Path dir;
  private final List<String> notices = new ArrayList<>();

  private void write(String name, long start, long millis, LockBuilder lock) throws IOException {
    ReportFile.write(dir.resolve(name), report().ran(start, millis).with(lock).build());
  }

  private static LockBuilder taken(long times) {
    return lock("a.B.lock").passages(times, 7, 0, 50, 50);
  }

  private List<LockReport> merged() {
    return Sources.merged(List.of(dir.toString()), UnaryOperator.identity(), notices::add).locks();
  }

  @Test
  void aCopyCountsOnceInEveryCommandWithANotice() throws IOException {
    write("a.json", 5, 1000, taken(100));
    Files.copy(dir.resolve("a.json"), dir.resolve("a copy.json"));
    write("b.json", 6, 1000, taken(100));

    assertThat(merged().get(0).counts().acquisitions()).isEqualTo(200);
    Child.Result compared = Cli.run("compare", dir, dir.resolve("b.json"));
    assertThat(compared.out()).contains("(2 runs)");
    for (Child.Result result :
        List.of(
            compared,
            Cli.run("report", dir),
            Cli.run("check", dir, "--lock=B", "--max=rmr.dsm.max=9"))) {
      assertThat(result.assertSuccess().err())
          .contains("a.json: it is the same run as", "a copy.json");
    }
  }

  @Test
  void theLatestReportOfARunCountsWhereverItComes() throws IOException {
    write("1.json", 5, 1000, taken(10));
    write("2.json", 5, 3000, taken(30));
    write("3.json", 5, 2000, taken(20));
    write("4.json", 6, 1000, taken(500));
    assertThat(merged().get(0).counts().acquisitions()).isEqualTo(530);
    assertThat(notices).hasSize(2);
  }

  @Test
  void containersWithOnePidAndStartAreToldApartByTheirCounts() throws IOException {
    write("1.json", 5, 1000, taken(30));
    write("2.json", 5, 1000, taken(20));
    write("3.json", 5, 1001, taken(10));
    assertThat(merged().get(0).counts().acquisitions()).isEqualTo(60);
    assertThat(notices).isEmpty();
  }

  @Test
  void anAliasInTheLastReportPairsTheEarlierOnes() throws IOException {
    write("1.json", 5, 1000, taken(10));
    write("2.json", 6, 1000, taken(20));
    write("3.json", 7, 1000, lock("a.New.lock").aliases("a.B.lock").passages(1, 7, 0, 50, 50));
    assertThat(merged()).extracting("counts.acquisitions").containsExactly(31L);
  }

  private void writeLongRuns(int runs, int entries) throws IOException {
    for (int run = 0; run < runs; run++) {
      ReportBuilder report = report().ran(1_000_000 + 700L * run, 120_000);
      for (int entry = 0; entry < entries; entry++) {
        LockBuilder lock = lock("a.B.lock" + entry).passages(1200, 7, 0, 50, 50);
        for (long second = 0; second < 120; second++) {
          Percentiles holds = new Percentiles(50, 60, 70);
          lock.slice(
              new Slice(
                  1000 * second, 1000, 10, 2, ModelCounts.of(14, 0), 9, 9, 2, 1, holds, 300L));
        }
        report.with(lock);
      }
      ReportFile.write(dir.resolve(run + ".json"), report.build());
    }
  }

  /** Held all at once, the slices of these reports would take 50 MB. */
  @Test
  @Tag("stress")
  void manyReportsMergeInAHeapThatHoldsFew() throws IOException {
    writeLongRuns(60, 40);
    List<String> command =
        List.of(
            "-XX:+UseSerialGC",
            "-Xmx32m",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "report",
            "--json",
            ".");
    String json = Jvm.java(dir, command).await().assertSuccess().out();

    Report merged = ReportJson.parse(json.getBytes(StandardCharsets.UTF_8), "merged");
    assertThat(merged.locks()).hasSize(40).allMatch(lock -> lock.counts().acquisitions() == 72_000);
  }

  @Test
  void theSlicesOfManyRunsAreJoinedAndKeepTheirTotals() throws IOException {
    int runs = 12;
    writeLongRuns(runs, 1);
    List<Slice> slices = merged().get(0).slices();
    assertThat(slices).hasSizeBetween(60, 240);
    assertThat(slices.get(0).offsetMillis()).isZero();
    assertThat(slices.stream().mapToLong(Slice::acquisitions).sum()).isEqualTo(runs * 1200L);
    assertThat(slices.stream().mapToLong(Slice::waitedNanos).sum()).isEqualTo(runs * 120L * 300);
    assertThat(slices)
        .allMatch(slice -> slice.rmrSums().equals(ModelCounts.of(7 * slice.traced(), 0)))
        .allMatch(slice -> slice.holdNanos().equals(new Percentiles(50, 60, 70)));
  }
}
