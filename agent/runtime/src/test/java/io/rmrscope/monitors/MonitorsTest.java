package io.rmrscope.monitors;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.LockReport.Stall;
import io.rmrscope.report.Report;
import java.io.IOException;
import java.util.List;
import jdk.jfr.FlightRecorder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MonitorsTest {
  private final MonitorTable table = new MonitorTable();

  private void record(String name, long nanos) {
    table.record(MonitorNames.key(name, "M"), nanos, () -> new Stall(nanos, 0, "t", List.of()));
  }

  private synchronized void enter() {}

  @ParameterizedTest
  @CsvSource({
    "java.util.Hashtable a.Cache a.Main, a.Cache",
    "java.util.Timer java.lang.Thread, java.util.Timer",
    "javafoo.Bar, javafoo.Bar",
    "a.B$$Lambda$12+0x0000000800c03000.1234, a.B",
    "a.B$$Lambda/0x00007f, a.B",
    "a.Hidden.0x00007f, a.Hidden",
    "jdk.proxy2.$Proxy17, jdk.proxy.$Proxy",
    "a.B$1, a.B$1"
  })
  void isNamedAfterTheNearestApplicationClassAlikeInEveryRun(String stack, String name) {
    assertThat(MonitorNames.name(List.of(stack.split(" ")))).isEqualTo(name);
  }

  @Test
  void keepsTheLongestStalls() {
    for (long nanos : new long[] {999_999, 1_000_000, 5_000_000, 2_000_000, 9_000_000, 1_500_000}) {
      record("a", nanos);
    }
    LockReport.Stalls stalls = table.snapshot().get(0).stalls();
    assertThat(stalls.count()).isEqualTo(5);
    assertThat(stalls.maxNanos()).isEqualTo(9_000_000);
    assertThat(stalls.worst())
        .extracting(Stall::nanos)
        .containsExactly(9_000_000L, 5_000_000L, 2_000_000L);
  }

  @Test
  void monitorsBeyondTheLimitShareOneEntry() {
    for (int i = 0; i < MonitorTable.MAX_ENTRIES + 10; i++) {
      record("a" + i, 100);
    }
    record("a0", 100);
    List<LockReport> entries = table.snapshot();
    assertThat(entries).hasSize(MonitorTable.MAX_ENTRIES + 1);
    assertThat(entries.get(0).counts().acquisitions()).isEqualTo(2);
    assertThat(entries.get(MonitorTable.MAX_ENTRIES).key()).isEqualTo(MonitorTable.OVERFLOW);
    assertThat(entries.get(MonitorTable.MAX_ENTRIES).counts().acquisitions()).isEqualTo(10);
    assertThat(table.overflowed()).isEqualTo(10);
  }

  @Test
  void closingInARunningJvmKeepsTheLastWaitAndLeavesNoRecording()
      throws IOException, InterruptedException {
    for (int round = 0; round < 2; round++) {
      Monitors monitors = Monitors.start(true);
      Thread waiter = new Thread(this::enter);
      synchronized (this) {
        waiter.start();
        while (waiter.getState() != Thread.State.BLOCKED) {
          Thread.sleep(1);
        }
        Thread.sleep(20);
      }
      waiter.join();
      monitors.close();

      Report report = monitors.addTo(report().with(lock("woven")).build());
      assertThat(report.locks().get(0).key().name()).isEqualTo("woven");
      assertThat(report.locks())
          .filteredOn(lock -> lock.key().type().endsWith("MonitorsTest"))
          .extracting(lock -> lock.counts().acquisitions())
          .containsExactly(1L);
      assertThat(FlightRecorder.getFlightRecorder().getRecordings()).isEmpty();
      assertThat(Thread.getAllStackTraces().keySet())
          .noneMatch(thread -> thread.getName().equals("rmrscope-monitors"));
    }
  }
}
