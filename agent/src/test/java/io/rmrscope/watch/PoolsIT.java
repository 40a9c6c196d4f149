package io.rmrscope.watch;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.incidents.Pools;
import io.rmrscope.report.Hang;
import io.rmrscope.report.LockReport;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolsIT {
  private static final String OWN = Pools.OwnPool.class.getName();
  private static final List<String> BUILT_IN =
      List.of("hikari", "tomcat", "commons", "http4", "http5");

  @TempDir Path dir;

  @Test
  void waitsTimeoutsAndBorrowersAreFoundInRealPools() {
    String options = "pools=" + OWN + "#take,com.acme.Absent#take,release=" + OWN + "#giveBack";
    Incident run = Incident.run(dir, Pools.class, options, List.of());
    long least = TimeUnit.MILLISECONDS.toNanos(Pools.SLOW_MILLIS + Pools.TIMEOUT_MILLIS / 2);
    for (String name : Stream.concat(BUILT_IN.stream(), Stream.of("own")).toList()) {
      LockReport pool = run.lock("Pools." + name);
      assertThat(pool.kind()).as(name).isEqualTo(LockReport.Kind.POOL);
      assertThat(pool.contention().estimated()).isFalse();
      assertThat(pool.contention().waitedNanos()).as(name).isGreaterThan(least);
      assertThat(pool.contention().waitedNanos())
          .as(name)
          .isLessThan(run.measured(name) + least / 4);
      assertThat(pool.counts().acquisitions()).as(name).isEqualTo(3);
      assertThat(pool.counts().failed()).as(name).isEqualTo(1);
      assertThat(pool.blame().holders())
          .as(name)
          .anyMatch(share -> share.stack().stream().anyMatch(frame -> frame.contains("slowQuery")))
          .allMatch(share -> share.thread() == null || share.thread().equals(name));
    }
    assertThat(run.report().agent().notices())
        .containsExactly("pools=com.acme.Absent#take matches no method of a class that has loaded");
  }

  @Test
  void aPoolThatIsExhaustedWhileTheAgentStillStartsItsServerIsFound() throws Exception {
    int port = Jvm.freePort();
    List<String> agent = List.of(Jvm.javaagent("port=" + port));
    try (Child app = Incident.start(dir, agent, Pools.class, "leak")) {
      app.awaitOutput("serving http").awaitOutput("ready");

      Incident run = Incident.awaitHangs(dir, port, hangs -> hangs.size() >= BUILT_IN.size());

      assertThat(run.report().hangs()).hasSameSizeAs(BUILT_IN);
    }
  }

  @Test
  void anAttachFindsThePoolsThatWereExhaustedAlready() throws Exception {
    try (Child app = Incident.start(dir, List.of(), Pools.class, "leak")) {
      int port = Jvm.freePort();
      String pid = String.valueOf(app.awaitOutput("ready").process().pid());
      Jvm.cli(dir, "attach", pid, "port=" + port).assertSuccess();
      Incident run = Incident.awaitHangs(dir, port, hangs -> hangs.size() >= BUILT_IN.size());
      assertThat(run.report().hangs())
          .allMatch(hang -> hang.kind() == Hang.Kind.STUCK)
          .flatExtracting(Hang::threads)
          .extracting(Hang.HungThread::name)
          .containsExactlyInAnyOrderElementsOf(
              BUILT_IN.stream().map(n -> n + "-patient-0").toList());
      Jvm.cli(dir, "detach", pid).assertSuccess();
      app.send("");
      app.await().assertSuccess();
    }
  }
}
