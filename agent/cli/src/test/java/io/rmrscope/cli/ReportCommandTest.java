package io.rmrscope.cli;

import static io.rmrscope.report.Examples.AWKWARD;
import static io.rmrscope.testing.ReportBuilder.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.sun.net.httpserver.HttpServer;
import io.rmrscope.command.TextTable;
import io.rmrscope.findings.Finding;
import io.rmrscope.report.Examples;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportFile;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Cli;
import io.rmrscope.testing.Jvm;
import io.rmrscope.testing.LockBuilder;
import io.rmrscope.testing.ReportBuilder;
import io.rmrscope.topology.NodeMap;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.HdrHistogram.EncodableHistogram;
import org.HdrHistogram.HistogramLogReader;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportCommandTest {
  private final Report report = Examples.everything().build();
  @TempDir Path dir;
  private Path file;

  @BeforeEach
  void writeReport() throws IOException {
    file = dir.resolve("r.json");
    ReportFile.write(file, report);
  }

  private static void assertRefused(Child.Result result, String... parts) {
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).hasLineCount(1).contains(parts);
  }

  @Test
  void theWideTablePutsTheCostliestLockAndVariableFirst() {
    String out = Cli.run("report", "--wide", file).assertSuccess().out();
    assertThat(out)
        .containsSubsequence(
            "exact", "numa", "a note", "a.Busy.lock [tas]", "a.Quiet.lock (shared)")
        .containsPattern("1 +1,000 +\\S+ ms +103\\* +1,000 +5.8 +40 +100 ns ")
        .containsPattern("Tas.held +5 +102,000 +101,700 +5,800 +owner inferred\\s+Tas.owner")
        .containsPattern("3 +2 +~0 ns +n/a +n/a +n/a +n/a +200 ns +200 ns +n/a +n/a ")
        .contains(
            "remote spinning", "-> ", "at a.Busy.get(Busy.java:12)", "a.Broken could not be woven")
        .contains("maxEntries: 3", "unresolved 4");
  }

  @Test
  void theWideTableShowsWhoWaitsAndMarksWhatIsNotCertain() throws IOException {
    assertThat(Cli.run("report", "--wide", file).out()).doesNotContain("NOW", "?");
    ReportFile.write(file, Examples.measured().build());
    assertThat(Cli.run("report", "--wide", file).assertSuccess().out().replaceAll("\\s+", " "))
        .containsSubsequence(
            "ACQUIRED WAITED NOW",
            "1 0 21 s 7 n/a",
            "still waiting a.Stuck.lock",
            "2 100,000 4 s 0 7.04 9? 0.08 4? 50 ns 2.01 ms 90 ns 90 ns? 2,000",
            "3 50 ~1 s n/a",
            "~: an estimate",
            "?: too few",
            "7 threads waiting now, the longest for 3 s",
            "waited 4 s; 100 ms of that to wake",
            "(in effect 41) to know p99 of holds and RMRs");
  }

  @Test
  void csvHasTheTimeWaitedAndNamesTheUncertainColumns() throws IOException {
    ReportFile.write(file, Examples.measured().build());
    List<CSVRecord> rows = csv();
    assertThat(rows.get(0).toMap())
        .containsEntry("waited_nanos", "21000000000")
        .containsEntry("waiting_threads", "7")
        .containsEntry("waiting_longest_nanos", "3000000000");
    assertThat(rows.get(1).get("uncertain"))
        .contains("hold_nanos_p99 ")
        .doesNotContain("wait", "p90");
    assertThat(rows.get(2).toMap())
        .containsEntry("kind", "monitor")
        .containsEntry("waited_estimated", "true")
        .containsEntry("waiting_threads", "");
  }

  @Test
  void jsonIsInTheTablesOrderAndGivesAnOlderSampleAnEstimate() throws IOException {
    LockBuilder older = LockBuilder.lock("a.Older").waits(500_000, 100).handovers("a", "b", 9);
    ReportFile.write(
        file,
        report().sampled().with(LockBuilder.lock("a.Idle"), older.acquisitions(8_000)).build());
    Report ranked =
        ReportJson.parse(Cli.run("report", "--json", file).out().getBytes(UTF_8), "out");
    assertThat(ranked.locks())
        .extracting(lock -> lock.key().name())
        .containsExactly("a.Older", "a.Idle");
    assertThat(ranked.locks().get(0).contention().waitedNanos())
        .isCloseTo(8_000 * 500_000L, withinPercentage(1));
    assertThat(ranked.locks().get(0).contention().estimated()).isTrue();
  }

  @Test
  void jsonGivesEachEntryItsFindingsAndStillOpens() throws IOException {
    LockBuilder idle = LockBuilder.lock("a.Idle").passages(100, 1, 1, 50, 50);
    ReportFile.write(file, Examples.measured().with(idle).build());
    String out = Cli.run("report", "--json", file).assertSuccess().out();
    JsonNode locks = new ObjectMapper().readTree(out).get("locks");
    assertThat(locks).allSatisfy(lock -> assertThat(lock.get("findings")).isNotEmpty());
    assertThat(locks.at("/0/name").asText()).isEqualTo("a.Stuck.lock");
    assertThat(locks.at("/0/findings/0/id").asText()).isEqualTo("still-waiting");
    assertThat(locks.at("/0/findings/0/problem")).isSameAs(BooleanNode.TRUE);
    JsonNode last = locks.get(locks.size() - 1);
    assertThat(last.get("name").asText()).isEqualTo("a.Idle");
    assertThat(last.get("findings").toString())
        .isEqualTo(
            """
            [{"id":"nothing-to-fix","problem":false,\
            "headline":"No thread was seen to wait for this lock.",\
            "evidence":"It was taken 100 times.","advice":"Nothing to fix here."}]""");

    Files.writeString(file, out);
    assertThat(Cli.run("report", "--json", file).assertSuccess().out()).isEqualTo(out);
  }

  @Test
  void theManualListsEveryFindingsId() throws IOException {
    String manual = Files.readString(Jvm.ROOT.resolve("docs/report-format.md"));
    for (Finding.Kind kind : Finding.Kind.values()) {
      assertThat(manual).containsPattern("\\| " + kind.problem() + " \\|.*`" + kind.id() + "`");
    }
  }

  private List<CSVRecord> csv() throws IOException {
    String out = Cli.run("report", "--csv", file).assertSuccess().out();
    return CSVFormat.RFC4180.builder().setHeader().get().parse(new StringReader(out)).getRecords();
  }

  @Test
  void monitorsOfOneClassAreToldApart() throws IOException {
    LockBuilder table = LockBuilder.lock("a.Cache").monitor().type("synchronized a.b.Table");
    LockBuilder index = LockBuilder.lock("a.Cache").monitor().type("synchronized a.b.Index");
    ReportFile.write(file, ReportBuilder.report().with(table, index).build());
    assertThat(Cli.run("report", "--details=0", file).assertSuccess().out())
        .contains("a.Cache [synchronized Table]", "a.Cache [synchronized Index]");
  }

  @Test
  void aFallbackToThreadsIsExplainedOnce() throws IOException {
    String note = NodeMap.threadsBecause("no caches").note();
    ReportFile.write(file, ReportBuilder.report().nodes("thread", 0, note).build());
    assertThat(Cli.run("report", file).assertSuccess().out().lines())
        .contains("Nodes:  thread (no caches, so each thread is its own node)");
  }

  @Test
  void noNameCanCommandTheTerminal() {
    assertThat(Cli.run("report", file).out())
        .contains("=1+1,\"<b>\"\\n\\u001b[2J锁")
        .doesNotContain("\033");
  }

  @Test
  void wideLettersKeepColumnsInLine() {
    assertThat(new TextTable().left("A").right("B").row("锁", 1).row("abc", 22).lines())
        .containsExactly("A     B", "锁    1", "abc  22");
  }

  @Test
  void theFirstFormatOpensInEveryForm() {
    assertThat(Cli.run("report", Examples.FORMAT_1).out()).contains("com.acme.Cache.lock");
    for (String form : List.of("--csv", "--json", "--hlog", "--html=" + dir.resolve("p.html"))) {
      Cli.run("report", Examples.FORMAT_1, form).assertSuccess();
    }
    assertThat(dir.resolve("p.html")).content().contains("com.acme.Cache.lock");
  }

  @Test
  void csvHoldsNoFormulaAndNoMadeUpZero() throws IOException {
    List<CSVRecord> rows = csv();
    assertThat(rows).hasSize(3);
    assertThat(rows.get(0).toMap())
        .containsEntry("name", "a.Busy.lock")
        .containsEntry("nodes", "numa")
        .containsEntry("rmr_dsm_mean", "102.7");
    String text = "'" + AWKWARD.replace("\033", "\\u001b");
    assertThat(rows.get(2).toMap())
        .containsEntry("name", text)
        .containsEntry("arm", text)
        .containsEntry("rmr_cc_max", "");
  }

  @Test
  void hdrHistogramReadsTheLog() {
    byte[] log = Cli.run("report", "--hlog", file).assertSuccess().out().getBytes(UTF_8);
    List<EncodableHistogram> read = new ArrayList<>();
    try (HistogramLogReader reader = new HistogramLogReader(new ByteArrayInputStream(log))) {
      while (reader.hasNext()) {
        read.add(reader.nextIntervalHistogram());
      }
    }
    assertThat(read).hasSize(9).first().isEqualTo(report.locks().get(1).rmr().dsm().toLibrary());
    assertThat(read.get(0).getTag()).startsWith("a.Busy.lock/").endsWith("/tas/exclusive/rmr.dsm");
    assertThat(read.get(0).getStartTimeStamp()).isEqualTo(report.run().startMillis());
  }

  @Test
  void mergesFilesFoldersAndRunningAgents() throws IOException {
    Files.writeString(dir.resolve("notes.txt"), "no report");
    AtomicInteger pid = new AtomicInteger();
    HttpServer agent =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    agent.createContext(
        "/report.json",
        exchange -> {
          exchange.sendResponseHeaders(200, 0);
          // Each answer is of another run, and the file is the one in the folder.
          String run = Files.readString(file).replace(":4242,", ":" + pid.incrementAndGet() + ",");
          exchange.getResponseBody().write(run.getBytes(UTF_8));
          exchange.close();
        });
    agent.start();
    try {
      String address = "localhost:" + agent.getAddress().getPort();
      String out = Cli.run("report", "--json", file, dir, address, "http://" + address + "/").out();
      Report merged = ReportJson.parse(out.getBytes(UTF_8), "output");
      assertThat(merged.locks().get(0).rmr().dsm().getCountAtValue(1000)).isEqualTo(300);
      assertRefused(Cli.run("report", "http://" + address + "/app"), address, "404");
    } finally {
      agent.stop(0);
    }
  }

  @Test
  void badInputGetsOneLineThatNamesTheFile() throws IOException {
    Path other = dir.resolve("other.json");
    assertRefused(Cli.run("report", file, other), "other.json: no such file");
    assertRefused(Cli.run("report", Files.createDirectory(dir.resolve("none"))), "no reports");
    ReportFile.write(other, report().sampled().build());
    assertRefused(Cli.run("report", file, other), "differ in mode", "other.json has mode=sampled");
    try (RandomAccessFile sparse = new RandomAccessFile(other.toFile(), "rw")) {
      sparse.setLength(ReportJson.MAX_BYTES + 1L);
    }
    assertRefused(Cli.run("report", other), "other.json: too large");
    assertRefused(Cli.run("report", file, "--html", dir.resolve("no/p.html")), "no folder");
    assertRefused(Cli.run("report", file, "--csv", "--json"), "only one");
  }

  @Test
  void aForgottenPageNameDoesNotCostAReport() {
    assertRefused(Cli.run("report", "--html", file, Examples.FORMAT_1), "is a report");
    assertThat(ReportJson.read(file)).isEqualTo(report);
  }
}
