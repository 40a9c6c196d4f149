package io.rmrscope.stretch;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rmrscope.report.Blame;
import io.rmrscope.report.LockReport.Slice;
import io.rmrscope.report.ModelCounts;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.Share;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One lock is fought over for the first 2 s of 10. Another is used from then on, unevenly. */
class StretchTest {
  private static final long MS = 1_000_000;

  @TempDir Path dir;
  private Path file;

  private static Slice slice(long second, long acquired, long traced, long hold, Long waited) {
    ModelCounts rmrs = ModelCounts.of(7 * traced, 2 * traced);
    return new Slice(
        second * 1000,
        1000,
        acquired,
        traced,
        rmrs,
        50 * traced,
        hold * traced,
        2,
        1,
        null,
        waited);
  }

  private static ReportBuilder run() {
    LockBuilder boot =
        lock("a.Boot.lock")
            .passages(20, 7, 2, 50, 900)
            .waited(8000 * MS, 20)
            .heldBy(Share.of(8000 * MS, "main", List.of("a.Boot.load:12")))
            .slice(slice(0, 10, 10, 900, 4000 * MS))
            .slice(slice(1, 10, 10, 900, 4000 * MS));
    LockBuilder serve =
        lock("a.Cache.lock")
            .passages(3100, 7, 2, 50, 200)
            .waited(400 * MS, 80)
            .heldBy(Share.of(400 * MS, "web", List.of("a.Cache.evict:40")))
            .slice(slice(2, 100, 100, 1000, 100 * MS))
            .slice(slice(3, 900, 10, 200, 100 * MS))
            .slice(slice(8, 2100, 10, 200, 200 * MS));
    return report().sampled().with(boot, serve);
  }

  @BeforeEach
  void write() throws IOException {
    file = write("r.json", run());
  }

  private Path write(String name, ReportBuilder report) throws IOException {
    ReportFile.write(dir.resolve(name), report.build());
    return dir.resolve(name);
  }

  private static JsonNode json(Object... args) throws IOException {
    Object[] all = Stream.concat(Stream.of("report", "--json"), Stream.of(args)).toArray();
    return new ObjectMapper().readTree(Cli.run(all).assertSuccess().out());
  }

  @Test
  void startUpIsLeftOut() {
    assertThat(Cli.run("report", file, "--from", "2s").assertSuccess().out())
        .contains("2 s to 10 s of 10 s", "evict")
        .containsPattern("a.Cache.lock +400 ms +3,100 +50 ns +226 ns +7 +2")
        .doesNotContain("Boot", "estimate");
  }

  @Test
  void theWholeRunsHolderIsNotNamedForAPartOfItsWaiting() {
    assertThat(Cli.run("report", file, "--from=2s", "--to=4s").assertSuccess().out())
        .contains("200 ms")
        .doesNotContain("evict");
  }

  @Test
  void meansWeighSlicesByAcquisitionsAndWholeRunFiguresAreAbsent() throws IOException {
    JsonNode lock = json(file, "--from=2", "--to=4").at("/locks/0");
    assertThat(lock.path("acquisitions").asLong()).isEqualTo(1000);
    assertThat(lock.path("waitedNanos").asLong()).isEqualTo(200 * MS);
    assertThat(lock.path("waitedEstimated").asBoolean()).isFalse();
    assertThat(lock.at("/holdNanos/mean").asDouble()).isEqualTo(0.1 * 1000 + 0.9 * 200);
    assertThat(lock.path("slices")).hasSize(2);
    assertThat(lock.findValues("p99")).isEmpty();
    assertThat(lock.has("holders") || lock.has("stalls")).isFalse();
  }

  @Test
  void aSliceThatIsCutCountsInProportionAndAsAnEstimate() throws IOException {
    JsonNode root = json(file, "--from=3.25s", "--to=3750ms");
    assertThat(root.at("/locks/0/acquisitions").asLong()).isEqualTo(450);
    assertThat(root.at("/locks/0/rmr/dsm/mean").asDouble()).isEqualTo(7);
    assertThat(root.at("/locks/0/waitedEstimated").asBoolean()).isTrue();
    assertThat(root.at("/stretch/notices/0").asText()).contains("slices of up to 1 s");
  }

  @Test
  void eachRunCountsFromItsOwnStart() throws IOException {
    Path later = write("later.json", run().ran(1_700_000_060_000L, 10_000));
    JsonNode locks = json(file, later, "--from=2s").path("locks");
    assertThat(locks).hasSize(1);
    assertThat(locks.at("/0/acquisitions").asLong()).isEqualTo(6200);
  }

  @Test
  void csvKeepsItsColumnsAndEmptiesThoseOfTheWholeRun() throws IOException {
    String csv = Cli.run("report", file, "--csv", "--to=1s").assertSuccess().out();
    assertThat(csv)
        .startsWith(Cli.run("report", file, "--csv").out().lines().findFirst().orElseThrow());
    CSVRecord row =
        CSVFormat.RFC4180
            .builder()
            .setHeader()
            .get()
            .parse(new StringReader(csv))
            .getRecords()
            .get(0);
    assertThat(Stream.of("name", "acquisitions", "hold_nanos_mean", "hold_nanos_p99", "culprit"))
        .map(row::get)
        .containsExactly("a.Boot.lock", "10", "900", "", "");
  }

  @Test
  void anOlderReportsTimeWaitedIsSharedOutAsAnEstimate() throws IOException {
    LockBuilder lock = lock("a.B.lock").passages(40, 7, 2, 100_000, 900).handovers("0", "1", 9);
    lock.slice(slice(0, 30, 30, 900, null)).slice(slice(1, 10, 10, 900, null));
    Path old = write("old.json", report().with(lock));
    JsonNode part = json(old, "--from=1s").at("/locks/0");
    assertThat(part.path("waitedNanos").asLong()).isBetween(990_000L, 1_010_000L);
    assertThat(part.path("waitedEstimated").asBoolean()).isTrue();
  }

  @Test
  void idleWorkersComeLastHoweverLongTheyWaited() throws IOException {
    LockBuilder idle = lock("a.Pool.lock").passages(50, 7, 2, 50, 50).waited(9000 * MS, 50);
    idle.blame(new Blame(List.of(), List.of(), List.of(), 1, 9000 * MS, 0));
    Path both = write("idle.json", run().with(idle.slice(slice(5, 50, 50, 50, 9000 * MS))));
    assertThat(Cli.run("report", both, "--from=2s").assertSuccess().out())
        .containsSubsequence("1  a.Cache.lock", "2  a.Pool.lock", "2 is no problem: idle workers");
  }

  @Test
  void itsJsonIsNotTakenForAReport() throws IOException {
    Path part = Files.writeString(dir.resolve("part.json"), json(file, "--from=2s").toString());
    assertThat(Cli.run("report", part).err()).contains("output of --from or --to");
  }

  @Test
  void aReportWithNoTimelineIsNotShownAsIdle() throws IOException {
    Path bare = write("bare.json", report().with(lock("a.B.lock").passages(9, 7, 2, 50, 50)));
    assertThat(Cli.run("report", bare, "--from=1s").err()).contains("no timeline");
  }

  @ParameterizedTest
  @CsvSource({
    "--from=5s, --to=5s, later than",
    "--from=1m, --wide, the run lasted 10 s",
    "--from=1s, --collapsed=holders, only for the whole run",
    "--from=soon, --wide, not a time"
  })
  void refuses(String first, String second, String message) {
    Child.Result result = Cli.run("report", file, first, second);
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains(message);
  }
}
