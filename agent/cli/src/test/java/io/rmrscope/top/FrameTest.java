package io.rmrscope.top;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.command.TextTable;
import io.rmrscope.report.Examples;
import io.rmrscope.report.Report;
import io.rmrscope.report.Share;
import io.rmrscope.stretch.Interval;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameTest {
  private static final int ANY = Integer.MAX_VALUE;

  private static List<String> lastInterval(ReportBuilder before, ReportBuilder after) {
    Iterator<Report> reports = List.of(before.build(), after.build()).iterator();
    Feed feed = new Feed(reports::next);
    feed.refresh();
    return squeezed(feed.frame(false, Column.WAITERS));
  }

  private static List<String> squeezed(Frame frame) {
    return frame.lines(ANY, ANY).stream().map(line -> line.replaceAll(" +", " ")).toList();
  }

  private static LockBuilder jammed(String name) {
    return lock(name).passages(1_000, 9, 4, 20_000_000, 5_000_000).handovers("a", "b", 999);
  }

  @Test
  void anIntervalForgetsWhatCameBefore() {
    List<String> lines =
        lastInterval(
            report().ran(0, 10_000).with(jammed("a.Healed"), jammed("a.Idle")),
            report()
                .ran(0, 12_000)
                .with(
                    jammed("a.Healed").passages(600, 7, 2, 40, 90),
                    jammed("a.Idle"),
                    lock("a.New").passages(2, 3, 1, 50, 60)));

    assertThat(lines)
        .containsExactly(
            "last 2 s, pid 4242, exact, nodes=thread, 2 of 3 locks in use",
            "",
            "LOCK *WAITERS WAITED NOW ACQ/S WAIT p99 HOLD p99 RMR dsm RMR cc STALLS TRAFFIC RMR line FINDING",
            "a.Healed 0 0 ns n/a 300 40 ns 90 ns 7 2 0 n/a n/a nothing to fix",
            "a.New 0 0 ns n/a 1 50 ns 60 ns 3 1 0 n/a n/a nothing to fix");
  }

  @Test
  void aLockThatIsOnlyWaitedForIsInUse() {
    long second = 1_000_000_000;
    List<String> lines =
        lastInterval(
            report()
                .ran(0, 10_000)
                .with(jammed("a.B").waited(23 * second, 1_003).waiting(3, second)),
            report()
                .ran(0, 12_000)
                .with(jammed("a.B").waited(29 * second, 1_003).waiting(3, 3 * second)));
    assertThat(lines.get(3)).isEqualTo("a.B 3 6 s 3 0 n/a n/a n/a n/a 0 n/a n/a still waiting");
  }

  @Test
  void anIntervalIsAsCertainAsItsOwnSample() {
    // 10,000 passages of weight 1, and then 100 of weight 100.
    LockBuilder before = lock("a.B").passages(10_000, 7, 2, 40, 90).traced(10_000, 10_000);
    LockBuilder after = lock("a.B").passages(20_000, 7, 2, 40, 90).traced(10_100, 4e8 / 1_010_000);
    ReportBuilder later = report().sampled().ran(0, 12_000).with(after.waited(0, 0));
    assertThat(squeezed(new Frame(later.build(), true, Column.WAITERS)).get(3))
        .contains("40 ns 90 ns 7");
    assertThat(lastInterval(report().sampled().ran(0, 10_000).with(before.waited(0, 0)), later))
        .endsWith(
            "a.B 0 0 ns 0 5,000 40 ns? 90 ns? 7 2 0 n/a n/a nothing to fix",
            "~ an estimate ? too few traced to know");
  }

  @Test
  void anIntervalBlamesOnlyWhoHeldTheLockInIt() {
    long second = 1_000_000_000;
    List<String> reload = List.of("a.Config.reload:7");
    List<String> evict = List.of("a.Cache.evict:9");
    LockBuilder before =
        jammed("a.B").waited(30 * second, 1_000).heldBy(Share.of(30 * second, "t", reload));
    // The agent has scaled its samples again, and that took a second from reload.
    LockBuilder after =
        jammed("a.B")
            .passages(100, 9, 4, 20_000_000, 5_000_000)
            .waited(34 * second, 1_100)
            .heldBy(Share.of(29 * second, "t", reload), Share.of(5 * second, "u", evict));
    Report interval =
        Interval.between(
                report().ran(0, 10_000).with(before).build(),
                report().ran(0, 12_000).with(after).build())
            .orElseThrow();
    assertThat(interval.locks().get(0).blame().holders())
        .containsExactly(Share.of(4 * second, "u", evict));
    assertThat(squeezed(new Frame(interval, false, Column.WAITERS)).get(3))
        .endsWith("100% evict (Cache:9) long hold");
  }

  @ParameterizedTest
  @ValueSource(ints = {79, 99, 200})
  void hangsLeadAndTheCulpritStaysOnAnyScreen(int width) {
    List<String> lines =
        new Frame(Examples.blamed().build(), true, Column.WAITERS).lines(width, 24);
    assertThat(lines).allMatch(line -> TextTable.width(line) <= width);
    assertThat(lines.get(1)).startsWith("! Deadlock on Log.appender and Log.console");
    assertThat(String.join("\n", lines))
        .containsSubsequence(
            "CULPRIT", "Log.appender", "Cache.lock", "88% reloadFromDisk (Config.java:71)", "Pool");
  }

  @Test
  void aQuietScreenSaysWhatItCannotSee() {
    ReportBuilder quiet = report().blindSpots("No monitors.");
    assertThat(squeezed(new Frame(quiet.build(), true, Column.WAITERS)))
        .endsWith("Blind spot: No monitors.");
    quiet.with(lock("a.B").passages(40, 7, 0, 40, 90));
    assertThat(squeezed(new Frame(quiet.build(), true, Column.WAITERS)))
        .endsWith("Blind spot: No monitors.");
  }

  @Test
  void aRestartedAgentIsShownFromItsStart() {
    List<String> lines =
        lastInterval(
            report().ran(0, 10_000).with(jammed("a.B")),
            report().ran(50_000, 20_000).with(lock("a.B").passages(40, 7, 0, 40, 90)));
    assertThat(lines.get(0)).startsWith("all 20 s");
    assertThat(lines.get(3)).startsWith("a.B 0 0 ns n/a 2 ");
  }

  @Test
  void sortsWithTheUnavailableLastAndExplainsTheTopProblem() {
    Report report =
        report()
            .with(
                lock("a.Sync").monitor().waits(100, 10),
                jammed("a.Jam"),
                lock("a.Tree").passages(50, 30, 0, 40, 90))
            .build();
    List<String> lines = squeezed(new Frame(report, true, Column.named("dsm")));
    assertThat(lines.get(3)).startsWith("a.Tree");
    // 1,000 waits of 20 ms in 10 s are two threads' time.
    assertThat(lines.get(4))
        .startsWith("a.Jam 2 20 s n/a 100 ")
        .endsWith("9 4 1,000 n/a n/a long hold");
    assertThat(lines.get(5)).startsWith("a.Sync [synchronized]").contains("n/a n/a n/a");
    assertThat(lines.get(8)).isEqualTo("a.Jam");
    assertThat(lines.get(9)).contains("no other algorithm would help");
  }

  @Test
  void fitsTheScreenAndKeepsTheSortColumn() {
    ReportBuilder report = report();
    for (int i = 0; i < 40; i++) {
      report.with(jammed("com.acme." + "锁".repeat(60) + ".Cache.lock" + i));
    }
    List<String> lines = new Frame(report.build(), true, Column.named("stalls")).lines(79, 23);
    assertThat(lines).hasSize(23).allMatch(line -> TextTable.width(line) <= 79);
    assertThat(lines.get(2)).contains("*STALLS", "FINDING");
    assertThat(lines.get(3)).startsWith("com.acme.").contains("..", "Cache.lock0");
    assertThat(new Frame(report.build(), true, Column.named("stalls")).lines(1, 1)).hasSize(1);
  }

  @Test
  void namesCannotSteerTheTerminal() {
    String name = "\u001b[2J\n\u009b\"=<b>";
    LockBuilder lock = jammed(name).algorithm(name).dsm(900, 100).variable(name, 0, 0, 90_000, 0);
    List<String> lines =
        squeezed(new Frame(report().arm(name).with(lock).build(), true, Column.named("CC")));
    assertThat(String.join("", lines))
        .doesNotContainPattern("\\p{Cc}")
        .contains("variable, \\u001b[2J\\n\\u009b\"=<b>");
  }
}
