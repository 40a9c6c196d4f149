package io.rmrscope.report;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;

import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.testing.Jvm;
import io.rmrscope.testing.ReportBuilder;
import java.nio.file.Path;
import java.util.List;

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

  /** A deadlock, a slow holder, a chain and a pool, least pressing first. */
  public static ReportBuilder blamed() {
    long second = 1_000_000_000;
    List<String> reloading =
        List.of(
            "java.lang.Thread.sleep",
            "com.acme.Config.read:90",
            "com.acme.Config.reloadFromDisk:71",
            "java.lang.Thread.run:840");
    List<String> looking =
        List.of("java.util.concurrent.locks.ReentrantLock.lock:322", "com.acme.Cache.get:12");
    Share.Site reload = new Share.Site("com.acme.Config.reloadFromDisk:71", "Config.java");
    return report()
        .sampled()
        .blindSpots("Virtual threads that wait for a monitor are not seen.")
        .hangs(
            new Hang(
                Hang.Kind.DEADLOCK,
                List.of("com.acme.Log.appender", "com.acme.Log.console"),
                3 * second,
                2,
                List.of(
                    hung("logger", "appender", "console", "com.acme.Log.write:20"),
                    hung("printer", "console", "appender", "com.acme.Log.print:30"))))
        .with(
            lock("com.acme.Repo.dataSource/HikariPool")
                .kind(LockReport.Kind.POOL)
                .type("com.zaxxer.hikari.pool.HikariPool")
                .aliases("com.acme.Main.pool/HikariPool")
                .waits(20_000_000, 400)
                .traced(0, 0)
                .others(0, 20, 0, 0)
                .waited(10 * second, 420)
                .blame(
                    new Blame(
                        List.of(Share.of(Share.Kind.UNKNOWN, 10 * second)),
                        List.of(Share.of(10 * second, AWKWARD, List.of("com.acme.Repo.find:5"))),
                        List.of(),
                        1,
                        10 * second,
                        100)),
            lock("com.acme.Cache.lock")
                .passages(1_000, 7, 2, 41_000_000, 90)
                .waited(41 * second, 1_000)
                .blame(
                    new Blame(
                        List.of(
                            new Share(
                                36 * second,
                                Share.Kind.CODE,
                                reloading,
                                "reloader",
                                reload,
                                List.of()),
                            Share.of(Share.Kind.HAND_OVER, 3 * second),
                            new Share(
                                second,
                                Share.Kind.CODE,
                                List.of("com.acme.Index.merge:8", "com.acme.Cache.put:40"),
                                "merger",
                                new Share.Site("com.acme.Index.merge:8", null),
                                List.of("com.acme.Index.lock")),
                            Share.of(Share.Kind.OVERFLOW, second)),
                        List.of(Share.of(41 * second, "http-1", looking)),
                        List.of(
                            new Blame.Instance(40 * second, "routes"),
                            new Blame.Instance(second, "users")),
                        20,
                        0,
                        100)),
            lock("com.acme.Log.appender")
                .waited(3 * second, 1)
                .waiting(1, 3 * second)
                .heldBy(Share.of(3 * second, "logger", List.of("com.acme.Log.write:20"))));
  }

  private static Hang.HungThread hung(String name, String holds, String waitsFor, String frame) {
    return new Hang.HungThread(
        name,
        List.of("com.acme.Log." + holds),
        "com.acme.Log." + waitsFor,
        "WAITING",
        name.equals("printer"),
        List.of(frame));
  }

  /**
   * Uses every field but those of measured waits and of blame. The quiet lock comes first, and the
   * monitor last.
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
