package io.rmrscope.watch;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.incidents.Culprits;
import io.rmrscope.report.Frames;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Share;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlameIT {
  private static final List<String> HELD_BY_ONE =
      List.of("reentrant", "written", "stamped", "permits", "library", "own", "monitor");

  @TempDir Path dir;

  @Test
  void theMethodThatCausesTheWaitingGetsTheBlame() {
    check(Incident.run(dir, Culprits.class, "", List.of()));
  }

  @Test
  void soItDoesOnVirtualThreads() {
    Incident.needsVirtualThreads();
    check(Incident.run(dir, Culprits.class, "", Incident.VIRTUAL));
  }

  private static void check(Incident run) {
    for (String name : HELD_BY_ONE) {
      LockReport lock = run.lock("Culprits." + name);
      assertThat(Incident.blamedOn(lock, "slow")).as("%s", lock.blame()).isGreaterThan(0.8);
      assertThat(lock.blame().holders().get(0).thread()).as(name).endsWith("-holder");
      assertThat(lock.blame().waiters().get(0).stack())
          .as(name)
          .anyMatch(f -> f.contains("Culprits."));
    }
    for (LockReport lock : run.report().locks()) {
      for (List<Share> shares : List.of(lock.blame().holders(), lock.blame().waiters())) {
        assertThat(shares.stream().mapToLong(Share::nanos).sum())
            .as(lock.key().name())
            .isEqualTo(lock.contention().waitedNanos());
        assertThat(shares).allMatch(s -> s.stack().isEmpty() == (s.kind() != Share.Kind.CODE));
      }
    }
    assertThat(run.lock("Culprits.permits").kind()).isEqualTo(LockReport.Kind.SEMAPHORE);
    assertThat(run.lock("Culprits.monitor").kind()).isEqualTo(LockReport.Kind.MONITOR);
    checkReaders(run.lock("Culprits.read"));
    checkChain(run.lock("Culprits.outer"));

    Share.Site callback = run.lock("Culprits.template").blame().holders().get(0).site();
    assertThat(Frames.methodOf(callback.frame())).startsWith("lambda$callback");
    assertThat(callback.file()).isEqualTo("Culprits.java");
  }

  private static void checkReaders(LockReport writer) {
    assertThat(writer.key().shared()).isFalse();
    double first = Incident.blamedOn(writer, "slow");
    double second = Incident.blamedOn(writer, "alsoSlow");
    assertThat(first + second).isGreaterThan(0.8);
    assertThat(Math.min(first, second)).isPositive();
  }

  private static void checkChain(LockReport outer) {
    assertThat(Incident.blamedOn(outer, "slow")).as("%s", outer.blame()).isGreaterThan(0.8);
    Share share = outer.blame().holders().get(0);
    assertThat(share.thread()).isEqualTo("chain-end");
    assertThat(share.via()).containsExactly(Culprits.class.getName() + ".inner");
    assertThat(share.stack().stream().map(Frames::methodOf))
        .containsSubsequence("slow", "chain", "enterInner");
    assertThat(Frames.methodOf(share.site().frame())).isEqualTo("chain");
  }
}
