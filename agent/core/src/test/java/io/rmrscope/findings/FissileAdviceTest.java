package io.rmrscope.findings;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.rmrscope.report.LockReport.Contention;
import io.rmrscope.report.Report;
import io.rmrscope.testing.LockBuilder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs last ten seconds. Each case that is refused differs from a suited one in one respect. */
class FissileAdviceTest {
  private static final String NAME = "com.acme.Cache.lock";
  private static final long SECOND = 1_000_000_000;

  private static LockBuilder queued(String name, long passages, long holdNanos) {
    return lock(name).passages(passages, 7, 2, 50_000, holdNanos).waited(30 * SECOND, 100_000);
  }

  private static LockBuilder suited() {
    return queued(NAME, 500_000, 2_000);
  }

  private static Finding first(int cpus, LockBuilder lock) {
    Report report = report().cpus(cpus).with(lock).build();
    return Findings.of(report, report.locks().get(0)).get(0);
  }

  @ParameterizedTest
  @ValueSource(longs = {2_000, 10_000})
  void itIsNamedForShortHoldsOnALockWithIdleTime(long holdNanos) {
    assertThat(first(2, queued(NAME, 500_000, holdNanos)).advice())
        .startsWith("Take it less often")
        .contains("-a jdk,fissile", "`swap=com.acme.Cache:fissile`");
  }

  static Stream<Named<LockBuilder>> unsuited() {
    return Stream.of(
        named("holds too short to time", queued(NAME, 500_000, 100)),
        named("holds that outlast a spin", queued(NAME, 100_000, 30_000)),
        named("a slow holder now and then", suited().holds(50_000_000, 300)),
        named("no idle time", queued(NAME, 4_000_000, 2_000)),
        named("little waiting", suited().waited(2 * SECOND, 100_000)),
        named("swapped in already", suited().algorithm("fissile")),
        named("fair", suited().algorithm("jdk-fair")),
        named("no ReentrantLock", suited().type("com.acme.Spin")),
        named("the JDK's", queued("com.acme.Pool.idle/ArrayBlockingQueue.lock", 500_000, 2_000)));
  }

  @ParameterizedTest
  @MethodSource("unsuited")
  void itIsNotNamedWhereItsBenchmarkShowsNoGainOrItCannotBeSwappedIn(LockBuilder lock) {
    Finding finding = first(2, lock);

    assertThat(finding.kind()).isEqualTo(Finding.Kind.CONTENDED);
    assertThat(finding.advice()).doesNotContain("fissile");
  }

  @Test
  void itIsNotNamedWithoutACpuToSpinOn() {
    assertThat(first(1, suited()).advice()).doesNotContain("fissile");

    Contention mostlyWaking = new Contention(30 * SECOND, false, 100_000, 20 * SECOND, null);
    Finding starved = first(2, suited().contention(mostlyWaking));
    assertThat(starved.kind()).isEqualTo(Finding.Kind.SHORT_OF_CPU);
    assertThat(starved.advice()).doesNotContain("fissile");
  }
}
