package io.rmrscope.compare;

import static io.rmrscope.compare.Runs.NAME;
import static io.rmrscope.compare.Runs.holds;
import static io.rmrscope.compare.Runs.run;
import static io.rmrscope.compare.Runs.sliced;
import static io.rmrscope.testing.LockBuilder.lock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompareCommandTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path dir;

  @Test
  void gateFailsOnTheNamedMetricOnly() throws IOException {
    Path a = folder(holds(9_990, 10_000, 10_010));
    Path b = folder(holds(12_490, 12_500, 12_510));

    Child.Result worse = Cli.run("compare", a, b, "--fail-if-worse", "rmr.dsm,hold");
    assertThat(worse.exit()).isEqualTo(1);
    assertThat(worse.out()).containsPattern("hold +10 us +12.5 us +\\+25.0% .* worse");
    assertThat(worse.err()).contains("worse: hold of " + NAME, "FAILED: 4 worse");
    Cli.run("compare", a, b, "--fail-if-worse", "rmr.dsm").assertSuccess();
    Cli.run("compare", b, a, "--fail-if-worse", "hold").assertSuccess();
    Cli.run("compare", a, b, "--fail-if-worse", "hold", "--min-effect", "30").assertSuccess();
    Cli.run("compare", a, b).assertSuccess();
  }

  @Test
  void theGateOnHoldSeesRareLongHolds() throws IOException {
    Path a = folder(holds(10_000, 10_000, 10_000));
    Path b =
        folder(Stream.generate(() -> sliced(i -> i == 5 ? 900_000 : 10_000)).limit(3).toList());
    Child.Result result = Cli.run("compare", a, b, "--fail-if-worse", "hold");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).contains("worse: hold.mean of", "1 worse");
  }

  @Test
  void theGateOnHoldSeesAMinorityOfLongerHolds() throws IOException {
    Path a = folder(holds(10_000, 10_000, 10_000));
    Path b = folder(Stream.generate(() -> Runs.withLongHolds(150, 12_500)).limit(3).toList());
    Child.Result result = Cli.run("compare", a, b, "--fail-if-worse", "hold");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.err()).contains("worse: hold.p90 of", "worse: hold.p99 of", "2 worse");
  }

  @Test
  void theGateOnHoldTellsOfLongHoldsThatItCannotRuleOut() throws IOException {
    Path a = folder(holds(10_000, 10_000, 10_000));
    Path b = folder(Stream.of(1, 3, 20).map(many -> Runs.withLongHolds(many, 2_000_000)).toList());
    assertThat(Cli.run("compare", a, b, "--fail-if-worse", "hold").assertSuccess().err())
        .contains("not ruled out: a longer hold.mean of " + NAME)
        .doesNotContain("hold.p90");
    assertThat(Cli.run("compare", a, b, "--fail-if-worse", "hold,hold.mean").exit()).isEqualTo(1);
  }

  @Test
  void notEnoughDataNeverPassesInSilence() throws IOException {
    Path tiny = file(run(lock(NAME).passages(5, 7, 0, 50, 50)));
    Path other = file(run(lock("other.Lock").passages(500, 7, 0, 50, 50)));
    Path noisy = folder(holds(5_000, 10_000, 20_000));

    for (List<Path> sides :
        List.of(
            List.of(tiny, tiny),
            List.of(noisy, tiny),
            List.of(noisy, other),
            List.of(noisy, noisy))) {
      Path a = sides.get(0);
      Path b = sides.get(1);
      Child.Result strict = Cli.run("compare", a, b, "--fail-if-worse", "hold");
      assertThat(strict.exit()).isEqualTo(1);
      assertThat(strict.err()).contains("not enough data");
      Child.Result lenient =
          Cli.run("compare", a, b, "--fail-if-worse", "hold", "--allow-undecided");
      assertThat(lenient.assertSuccess().err()).contains("not enough data", "1 undecided");
    }
  }

  @Test
  void aLockThatIsHardlyUsedIsListedAndDoesNotFailTheGate() throws IOException {
    LockBuilder busy = lock(NAME).passages(100, 7, 0, 50, 50);
    LockBuilder rare = lock("a.Rare").passages(2, 7, 0, 50, 50);
    Path a = file(run(busy, rare, lock("a.Old").passages(1, 1, 1, 1, 1)));
    Path b = file(run(busy, rare, lock(NAME).shared().passages(1, 1, 1, 1, 1)));

    Child.Result result =
        Cli.run("compare", a, b, "--all", "--fail-if-worse", "rmr.dsm").assertSuccess();
    assertThat(result.out().lines())
        .containsSequence("Only in A:", "  a.Old")
        .containsSequence("Only in B:", "  " + NAME + " (shared)")
        .contains("  a.Rare");
    assertThat(result.err()).contains("not checked: 1 lock hardly used, 2 on one side only");
  }

  @Test
  void jsonHasEachMetricsIntervalAndVerdict() throws IOException {
    Path a = folder(holds(9_900, 10_000, 10_100));
    Path b = folder(holds(19_800, 20_000, 20_200));
    JsonNode root =
        JSON.readTree(Cli.run("compare", a, b, "--json", "--fail-if-worse", "hold").out());

    JsonNode metrics = root.at("/comparisons/0/locks/0/metrics");
    assertThat(metrics.fieldNames())
        .toIterable()
        .containsExactly(
            "rmr.dsm",
            "rmr.cc",
            "waited",
            "wait",
            "wait.p99",
            "hold",
            "hold.p90",
            "hold.p99",
            "hold.mean",
            "throughput",
            "fairness");
    assertThat(metrics.at("/hold/verdict").asText()).isEqualTo("worse");
    assertThat(metrics.at("/hold/change/estimate").asDouble()).isCloseTo(1, within(1e-9));
    assertThat(metrics.at("/hold/change/low").asDouble()).isStrictlyBetween(0.8, 1.0);
    assertThat(metrics.at("/throughput/a").asDouble()).isCloseTo(1000, within(1e-6));
    assertThat(root.at("/gate/passed").asText()).isEqualTo("false");
  }

  @Test
  void reportsWithOnlyTheRequiredFieldsCompare() throws IOException {
    Path a = bare(run(lock(NAME).passages(100, 2, 0, 50, 50)));
    Path b = bare(run(lock(NAME).passages(100, 7, 0, 50, 50)));
    Child.Result result = Cli.run("compare", a, b, "--fail-if-worse", "rmr.dsm");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.out())
        .containsPattern("rmr.dsm +2 +7 +\\+5 +\\+5 to \\+5 +worse")
        .containsPattern("throughput +n/a +n/a +not enough data");
  }

  @Test
  void sidesThatMeasuredDifferentThingsAreRefused() throws IOException {
    Path exact = file(run());
    Child.Result mode = Cli.run("compare", exact, file(run().sampled()));
    assertThat(mode.exit()).isEqualTo(2);
    assertThat(mode.err()).contains("mode (A: exact; B: sampled)");

    Path mixed = folder(List.of(run().build(), run().nodes("numa", 2, null).build()));
    Child.Result nodes = Cli.run("compare", mixed, exact);
    assertThat(nodes.exit()).isEqualTo(2);
    assertThat(nodes.err()).contains("kind of node (A: thread, numa; B: thread)");
  }

  @ParameterizedTest
  @CsvSource({
    "--fail-if-worse=speed, rmr.dsm",
    "--confidence=100, --confidence",
    "--min-effect=NaN, --min-effect",
    "--warm-up=-1, --warm-up",
    "--lock=Nothing, Nothing",
    "--allow-undecided, --fail-if-worse",
    "--html=no/such/folder/x.html, no/such/folder"
  })
  void badOptionsAreNamed(String option, String message) throws IOException {
    Path side = folder(holds(100));
    Child.Result result = Cli.run("compare", side, side, option);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains(message);
    assertThat(result.out()).isEmpty();
  }

  @Test
  void thePageNeverReplacesAReport() throws IOException {
    Path a = file(run(lock(NAME)));
    Child.Result result = Cli.run("compare", "--html", a, a, a);
    assertThat(result.err()).contains("is a report");
    assertThat(ReportJson.read(a).locks()).hasSize(1);
  }

  @Test
  void namesStayTextInATerminal() throws IOException {
    Path side = file(run(lock("a\033[2Jb").passages(100, 7, 0, 50, 50)).arm("x\033y"));
    Child.Result result = Cli.run("compare", side, side, "--fail-if-worse", "wait");
    assertThat(result.out() + result.err()).contains("a\\u001b[2Jb").doesNotContain("\033");
  }

  private Path bare(ReportBuilder run) throws IOException {
    ObjectNode root = (ObjectNode) JSON.readTree(ReportJson.toBytes(run.build()));
    root.retain("format", "mode", "nodes", "locks");
    root.get("locks")
        .forEach(lock -> ((ObjectNode) lock).remove(List.of("slices", "handovers", "bypassed")));
    return Files.writeString(Files.createTempFile(dir, "bare", ".json"), root.toString());
  }

  private Path file(ReportBuilder run) throws IOException {
    return folder(List.of(run.build())).resolve("0.json");
  }

  private Path folder(List<Report> runs) throws IOException {
    Path folder = Files.createTempDirectory(dir, "side");
    for (int i = 0; i < runs.size(); i++) {
      ReportFile.write(folder.resolve(i + ".json"), runs.get(i));
    }
    return folder;
  }
}
