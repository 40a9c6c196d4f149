package io.rmrscope.cli;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.command.Cells;
import io.rmrscope.command.Fit;
import io.rmrscope.command.TextTable;
import io.rmrscope.report.Examples;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.Share;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code report} prints for someone on call. */
class FirstScreenTest {
  @TempDir Path dir;

  private String run(ReportBuilder report, String option) throws IOException {
    ReportFile.write(dir.resolve("r.json"), report.build());
    return Cli.run("report", option, dir.resolve("r.json")).assertSuccess().out();
  }

  @Test
  void hangsComeFirstThenTheVerdictTheTableAndTheDetails() throws IOException {
    String out = run(Examples.blamed(), "--details=3");
    assertThat(out.lines()).allMatch(line -> TextTable.width(line) <= 100);
    assertThat(out.replaceAll("\\s+", " "))
        .doesNotContain("\033")
        .containsSubsequence(
            "Deadlock on Log.appender and Log.console: \"logger\" and \"printer\" wait for each other",
            "\"printer\" holds Log.console and waits for Log.appender in print (Log:30)",
            "3 of 3 locks need a look. 41 s waited for Cache.lock; 88% while reloadFromDisk",
            "Blind spot: Virtual threads",
            "# LOCK WAITED CULPRIT FINDING 1 com.acme.Log.appender 3 s",
            "2 com.acme.Cache.lock 41 s 88% reloadFromDisk (Config.java:71) contended",
            "10 s 100% (unknown holder) exhausted",
            "Holders 88% 36 s reloadFromDisk (Config.java:71), thread \"reloader\"",
            "at com.acme.Config.read:90",
            "7% 3 s (hand-over)",
            "through Index.lock",
            "Waiters 100% 41 s get (Cache:12)",
            "of 20 40 s routes",
            "maximumPoolSize");
  }

  @Test
  void theTableFitsAndLeavesOutOnlyLocksWithoutAProblem() throws IOException {
    ReportBuilder report = report();
    Share holder = Share.of(1, "t", List.of("a.B." + "method".repeat(30) + ":1"));
    for (int i = 10; i < 50; i++) {
      String name = "com.acme." + "Long".repeat(20) + i + "锁".repeat(40) + ".lock";
      report.with(
          lock(name).waits(9_000_000, 99).waited(i < 30 ? 900_000_000 : 9, 99).heldBy(holder));
    }
    String out = run(report, "--details=0");
    assertThat(out.substring(out.indexOf('#')).lines())
        .allMatch(line -> TextTable.width(line) <= 100);
    assertThat(out).contains("..10锁", "..29锁", "and 20 more").doesNotContain("30锁");
  }

  @Test
  void namesLoseTheirPackagesUnlessThoseTellThemApart() {
    List<String> names =
        List.of(
            "com.acme.shop.orders.Cache.lock",
            "com.acme.shop.users.Cache.lock",
            "com.acme.shop.users.Index.lock",
            "a.B.lock");
    assertThat(Fit.names(names, 24))
        .containsExactly("..orders.Cache.lock", "..users.Cache.lock", "Index.lock", "a.B.lock");
  }

  @Test
  void aContainersClassAndACulpritsFileGiveWayFirst() {
    assertThat(Fit.name("com.acme.Worker.queue/LinkedBlockingQueue.takeLock", 30))
        .isEqualTo("Worker.queue/..takeLock");
    Share.Site site =
        new Share.Site("a.RoutingConfiguration.reloadFromDisk:71", "RoutingConfiguration.java");
    Share holder = new Share(1, Share.Kind.CODE, List.of(site.frame()), "t", site, List.of());
    assertThat(Cells.culprit(lock("l").heldBy(holder).build())).isEqualTo("100% reloadFromDisk:71");
  }

  @Test
  void csvHasTheFindingsAndTheCulprit() throws IOException {
    List<String> lines = run(Examples.blamed(), "--csv").lines().toList();
    assertThat(lines.get(0)).contains(",uncertain,findings,culprit,culprit_nanos,culprit_thread,");
    assertThat(lines.get(2))
        .contains(",contended,com.acme.Config.reloadFromDisk:71,36000000000,reloader,");
    assertThat(lines.get(3)).contains(",exhausted,,,,");
  }
}
