package io.rmrscope.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.rmrscope.bench.Row.Rmrs;
import io.rmrscope.report.LockReport;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.LockBuilder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchTest {
  private static final Outcome OUTCOME =
      new Outcome(
          "Test <CPU>",
          2,
          "thread",
          "By hand.",
          List.of(
              new Row(
                  "mcs",
                  2,
                  0,
                  50,
                  40,
                  60,
                  3,
                  1000,
                  List.of(new Rmrs("dsm", 3.5, 4), new Rmrs("cc", 0, 9))),
              new Row(
                  "mcs",
                  4,
                  0,
                  5000,
                  4000,
                  6000,
                  3,
                  100,
                  List.of(new Rmrs("dsm", 4, 4), new Rmrs("cc", 7.25, 9)))));

  @Test
  void pointsWhereThreadsOutnumberCoresAreMarked() throws IOException {
    assertThat(OUTCOME.csv().lines().skip(1))
        .containsExactly(
            "mcs,0,2,2,false,50.000,40.000,60.000,thread,1000,3.500,4,0.000,9",
            "mcs,0,4,2,true,5000.000,4000.000,6000.000,thread,100,4.000,4,7.250,9");
    StringWriter table = new StringWriter();
    OUTCOME.print(new PrintWriter(table));
    assertThat(table.toString()).contains(" 4* ", "outnumber").doesNotContain("2*");
  }

  @Test
  void onlyAnAlgorithmWhoseEveryForkWinsIsTheFastest() {
    assertThat(fastest(timed("a", 10, 11, 12), timed("b", 20, 22, 23), timed("c", 50, 60, 70)))
        .isEqualTo("a, x2 as fast as b");
    assertThat(fastest(timed("a", 2, 579), timed("b", 400, 410), timed("c", 600, 610)))
        .isEqualTo("a tie: a, b");
    assertThat(fastest(timed("a", 100, 101), timed("b", 102, 103))).isEqualTo("a tie: a, b");
    assertThat(fastest(timed("a", 10), timed("b", 20)))
        .isEqualTo("a, from one fork: no spread is known");
  }

  private static String fastest(Row... rows) {
    return Fastest.allOf(List.of(rows)).get(0).text();
  }

  static Row timed(String algorithm, double... nanos) {
    return timed(algorithm, 2, nanos);
  }

  static Row timed(String algorithm, int threads, double[] nanos) {
    LockReport.Rmr rmr = LockBuilder.lock("a").passages(9, 4, 2, 1, 1).build().rmr();
    return Row.of(
        new Grid.Point(algorithm, threads, 0), Arrays.stream(nanos).boxed().toList(), rmr);
  }

  @Test
  void aRefusedOptionPromisesNoDefault() {
    Child.Result result = Cli.run("bench", "--nodes", "socket");
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("bad value \"socket\" for nodes").doesNotContain("using");
  }

  @Test
  void aLockThatLosesACriticalSectionGivesNoTime() {
    Subject dying =
        new Subject() {
          @Override
          public void take(int process) {}

          @Override
          public void give(int process) {
            Thread.currentThread().setUncaughtExceptionHandler((thread, e) -> {});
            throw new UnsupportedOperationException();
          }
        };
    assertThatIllegalStateException()
        .isThrownBy(() -> Race.run(dying, 1, 0, 1))
        .withMessage("the counter is 1 after 0 critical sections");
  }

  @ParameterizedTest
  @CsvSource({
    "--algorithms=msc, nearest is mcs",
    "--threads=0, --threads",
    "--steps=-1, --steps",
    "--millis=0, --millis",
    "--forks=0, --forks",
    "--nodes=socket, socket"
  })
  void badOptionsAreNamed(String option, String message, @TempDir Path dir) {
    Child.Result result = Cli.run("bench", "--out", dir, option);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(dir).isEmptyDirectory();
  }
}
