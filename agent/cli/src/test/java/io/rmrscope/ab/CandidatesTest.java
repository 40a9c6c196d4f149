package io.rmrscope.ab;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CandidatesTest {
  private static LockBuilder waitedFor(String name, long nanos) {
    return lock(name).passages(100, 7, 2, 50, 50).waited(nanos, 1);
  }

  @ParameterizedTest
  @CsvSource({"9, 1, 1, fissile", "1, 9, 1, bravo", "1, 1, 9, mcs"})
  void suitTheCostliestLockThatCanBeSwapped(long plain, long readers, long fair, String chosen) {
    ReportBuilder trial =
        report()
            .with(waitedFor("other.Pool.lock", 1000))
            .with(waitedFor("a.Plain.lock", plain).algorithm("fissile"))
            .with(waitedFor("a.Table.lock", readers).algorithm("bravo").shared())
            .with(waitedFor("a.Queue.lock", fair))
            .notice("swap=a.*:fissile left alone a lock made by a.Queue: it is fair, and so on");
    assertThat(Candidates.from(trial.build()).orElseThrow().algorithms())
        .containsExactly("jdk", chosen);
  }
}
