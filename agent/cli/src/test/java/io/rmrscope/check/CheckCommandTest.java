package io.rmrscope.check;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.Hang;
import io.rmrscope.report.ReportFile;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckCommandTest {
  @TempDir Path dir;

  private static ReportBuilder run() {
    return report()
        .with(
            lock("a.Cache.lock")
                .aliases("a.Old.guard")
                .passages(999, 2, 1, 100, 200)
                .passages(1, 4, 3, 5_000_000, 200)
                .waited(5_000_000, 1)
                .variable("Node.next", 10, 10, 900, 3),
            lock("a.Cache.this").monitor().waits(1000, 10).waited(10_000, 10),
            lock("a.Pool.lock").passages(10, 7, 2, 100, 200).waited(0, 0),
            lock("a.Slow.lock")
                .passages(10, 7, 2, 100, 200)
                .waited(900, 1)
                .waiting(1, 1_500_000_000),
            lock("a.Sampled.lock").passages(20, 7, 2, 100, 200).acquisitions(9000),
            lock("a.Untraced.lock").waits(100, 10));
  }

  private Child.Result check(ReportBuilder report, String arguments) throws IOException {
    Path file = dir.resolve("r.json");
    ReportFile.write(file, report.build());
    return Cli.run(
        Stream.concat(Stream.of("check", file), Stream.of(arguments.split(" ", -1))).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --lock Cache --max rmr.dsm.max=4                                 | 0 | Passed: 1 check
          --lock Cache --max rmr.dsm.max=3                                 | 1 | is Node.next
          --lock Cache --max rmr.dsm.mean=2                                | 1 | OVER +rmr.dsm.mean +2.002 +2
          --lock Cache --max rmr.cc.p99=1,wait.p99=2ms                     | 0 | Passed: 3 checks
          --lock Cache --max wait.max=2ms                                  | 1 | FAILED: 1 of 2
          --lock Cache --max waited=4.9ms                                  | 1 | OVER +waited +5 ms
          --lock Cache --max stalls=0                                      | 1 | OVER +stalls +1 +0
          --lock Pool --max waited=0 --max hold.p99.9=1us                  | 0 | Passed: 2 checks
          --lock Old.guard --max rmr.dsm.max=4                             | 0 | a.Cache.lock
          --lock Cache --max rmr.dsm.max=4 --lock Pool --max rmr.dsm.max=7 | 0 | Passed: 2 checks
          --max rmr.dsm.max=4 --lock Cache --max rmr.dsm.max=7 --lock Pool | 0 | Passed: 2 checks
          --lock Cache --lock Pool --max rmr.dsm.max=4                     | 1 | OVER .* a.Pool.lock
          --lock Cache --lock Cahce --max rmr.dsm.max=4                    | 1 | No lock's name contains "Cahce"
          --lock Cache.this --max rmr.dsm.max=4                            | 1 | A monitor has only its waits
          --lock Untraced --max rmr.dsm.max=4                              | 1 | UNKNOWN
          --lock Cache --max rmr.line.max=4                                | 1 | was not measured
          --lock Slow --max wait.max=1s                                    | 1 | OVER +wait.max +1.5 s
          --lock Sampled --max rmr.dsm.max=7                               | 0 | ok +rmr.dsm.max +7\\?
          """)
  void judges(String arguments, int exit, String shown) throws IOException {
    Child.Result result = check(run(), arguments);
    assertThat(result.out()).containsPattern(shown);
    assertThat(result.exit()).isEqualTo(exit);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --lock Cache                               | --max
          --max waited=0                             | --lock
          --lock Cache --max waited=0 --lock Pool    | give each --lock its --max
          --lock Cache --max wait.p99                | METRIC=VALUE
          --lock Cache --max wait.p99=2              | with its unit
          --lock Cache --max wait.p99=1,5ms          | "wait.p99=1,5ms"
          --lock Cache --max rmr.dsm.max=4ms         | is a count
          --lock Cache --max rmr.dsm.max=NaN         | is a count
          --lock Cache --max rmr.dsm=4               | choose from rmr.dsm.mean
          --lock Cache --max wiat.p99=2ms            | nearest is wait.p99
          """)
  void refuses(String arguments, String message) throws IOException {
    Child.Result result = check(run(), arguments);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(message);
  }

  @Test
  void partialFiguresDoNotPass() throws IOException {
    Child.Result result = check(run().faulted(), "--lock Pool --max rmr.dsm.max=7");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.out()).contains("turned tracing off");
  }

  @Test
  void aHungLockDoesNotPassOnTheWaitsThatEnded() throws IOException {
    Hang hang = new Hang(Hang.Kind.DEADLOCK, List.of("a.Pool.lock"), 3_000_000_000L, 2, List.of());
    Child.Result result = check(run().hangs(hang), "--lock Pool --max wait.p99=1ms");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.out()).contains("a.Pool.lock is hung (deadlock)");
    check(run().hangs(hang), "--lock Cache --max wait.p99=1ms").assertSuccess();
  }
}
