package io.rmrscope.page;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;

import io.rmrscope.report.Blame;
import io.rmrscope.report.Hang;
import io.rmrscope.report.Hang.HungThread;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.Share;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reports of an imagined service, whose cache is locked while it is reloaded. */
final class Shop {
  static final String CACHE = "com.acme.Cache.lock";
  static final String POOL = "com.acme.Orders.dataSource";
  static final String AUDIT = "com.acme.Audit.lock";
  static final long SECOND = 1_000_000_000;

  private Shop() {}

  /** 50 s waited for the cache, 10 s for the pool and 1 s for the audit log. */
  static ReportBuilder incident() {
    return report().hangs().blindSpots().with(cache(), pool(10), audit());
  }

  static LockBuilder cache() {
    List<Share> holders =
        List.of(
            new Share(
                30 * SECOND,
                Share.Kind.CODE,
                served("java.io.FileInputStream.read:276", "com.acme.Config.reload:71"),
                "http-1",
                new Share.Site("com.acme.Config.reload:71", "Config.java"),
                List.of()),
            Share.of(10 * SECOND, "http-2", served("com.acme.Cache.put:20")),
            Share.of(Share.Kind.HAND_OVER, 5 * SECOND),
            Share.of(Share.Kind.UNKNOWN, 3 * SECOND),
            Share.of(Share.Kind.OVERFLOW, 2 * SECOND));
    List<Share> waiters = List.of(Share.of(50 * SECOND, "http-3", served("com.acme.Cache.get:12")));
    List<Blame.Instance> instances =
        List.of(new Blame.Instance(45 * SECOND, "prices"), new Blame.Instance(5 * SECOND, "stock"));
    return lock(CACHE)
        .passages(500, 7, 0, 50, 90)
        .passages(500, 9, 4, 100_000_000, 15_000_000)
        .waited(50 * SECOND, 500)
        .stall(100_000_000, "http-3", served("com.acme.Cache.get:12").toArray(String[]::new))
        .aliases("com.acme.Cache.get")
        .slice(slice(2_000, 1_000, 10 * SECOND))
        .slice(slice(6_000, 2_000, 40 * SECOND))
        .blame(new Blame(holders, waiters, instances, 20, 0, 100));
  }

  static LockBuilder pool(long seconds) {
    return lock(POOL)
        .kind(LockReport.Kind.POOL)
        .type("com.zaxxer.hikari.pool.HikariPool")
        .waits(100_000_000, 10 * seconds)
        .traced(0, 0)
        .waited(seconds * SECOND, 10 * seconds)
        .slice(slice(0, 10_000, seconds * SECOND))
        .heldBy(Share.of(seconds * SECOND, "http-4", served("com.acme.Orders.export:88")));
  }

  static LockBuilder audit() {
    return lock(AUDIT)
        .passages(100, 7, 0, 10_000_000, 90)
        .waited(SECOND, 100)
        .heldBy(Share.of(Share.Kind.HAND_OVER, SECOND));
  }

  static Hang deadlock() {
    return new Hang(
        Hang.Kind.DEADLOCK,
        List.of(CACHE, AUDIT),
        4 * SECOND,
        7,
        List.of(
            new HungThread(
                "http-1", List.of(CACHE), AUDIT, "WAITING", false, served("com.acme.Audit.log:9")),
            new HungThread(
                "flusher",
                List.of(AUDIT),
                CACHE,
                "WAITING",
                false,
                List.of("com.acme.Cache.get:12")),
            new HungThread(
                "http-2", List.of(), CACHE, "WAITING", true, served("com.acme.Cache.get:12"))));
  }

  static LockReport.Slice slice(long offsetMillis, long millis, long waitedNanos) {
    return new LockReport.Slice(
        offsetMillis, millis, 0, 0, ModelCounts.of(0, 0), 0, 0, 4, 1, null, waitedNanos);
  }

  /** These frames, called through twenty of a server's filters and the application's own main. */
  private static List<String> served(String... innermost) {
    return Stream.of(
            Stream.of(innermost),
            Stream.of("com.acme.Api.handle:30"),
            IntStream.range(0, 20).mapToObj(i -> "org.apache.catalina.Filter" + i + ".invoke:5"),
            Stream.of("com.acme.Main.main:3"))
        .flatMap(frames -> frames)
        .toList();
  }
}
