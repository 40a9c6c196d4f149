package io.rmrscope.counting;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.counting.app.EveryIdiom;
import io.rmrscope.counting.app.KeptOut;
import io.rmrscope.report.LockReport;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContentionModeIT {
  @TempDir static Path dir;
  private static Traced run;

  @BeforeAll
  static void runOnce() {
    run = Traced.run(dir, "mode=contention", KeptOut.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "readWrite", "stamped", "library", "semaphore"})
  void everyWaitIsMeasuredAndNothingElseIsClaimed(String field) {
    LockReport lock = run.lock("KeptOut." + field);

    assertThat(lock.contention().waits()).isEqualTo(2);
    assertThat(lock.contention().estimated()).isFalse();
    assertThat(lock.contention().waitedNanos())
        .isGreaterThan(TimeUnit.MILLISECONDS.toNanos(KeptOut.HELD_MILLIS));
    assertThat(lock.counts()).isEqualTo(new LockReport.Counts(1, 0, 0, 1, 0, 0, true));
    assertThat(lock.rmr()).isNull();
    assertThat(lock.holdNanos()).isNull();
  }

  @Test
  void theTableBlamesTheHolderAndShowsAcquisitionsAsUnknown() {
    String table = Jvm.cli(dir, "report", "report.json").assertSuccess().out();
    String wide = Jvm.cli(dir, "report", "--wide", "report.json").assertSuccess().out();

    assertThat(table).containsPattern("KeptOut.plain .*keepOut").doesNotContain("too few");
    assertThat(wide).contains("contention (").containsPattern("\n\\d +n/a .*KeptOut.plain");
    assertThat(run.report().agent().errors()).isZero();
  }

  @Test
  void aLockThatNoOneWaitsForHasNoEntry(@TempDir Path other) {
    assertThat(Traced.run(other, "mode=contention", EveryIdiom.class).names())
        .noneMatch(name -> name.contains("EveryIdiom"));
  }
}
