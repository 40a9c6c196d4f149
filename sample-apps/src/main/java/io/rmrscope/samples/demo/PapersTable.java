package io.rmrscope.samples.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.rmrscope.samples.Markdown;
import io.rmrscope.samples.ReportFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** Runs the {@link Contest} under the agent with ever more threads, and tabulates the reports. */
final class PapersTable {
  static final int MOST_THREADS = 16;
  private static final List<Integer> THREADS = List.of(1, 4, MOST_THREADS);

  private static final String BEFORE =
      """
      Remote memory references per acquisition, as mean / worst: how often a thread reached for
      another thread's memory to take and release a lock (dsm model, nodes=thread).

      """;
  private static final String AFTER =
      """

      tas waiters all poll one shared word, so the longer they wait the more traffic they make.
      mcs and chen-huang waiters each watch a word of their own: never more than 4 and 3 references,
      however many wait. yang-anderson does so with plain reads and writes, at 5 to 10 for each of its
      tree's 4 levels. The last two rows are unmodified JDK and H2 code. Waits are at 16 threads,
      and include the cost of tracing every access.

      For the fields behind these counts, and the cc model:
      """;

  private final Stage stage;
  private final List<ReportFile> reports = new ArrayList<>();

  PapersTable(Stage stage) {
    this.stage = stage;
  }

  void print() throws IOException, InterruptedException {
    List<String> heading = new ArrayList<>(List.of("Lock"));
    for (int threads : THREADS) {
      reports.add(contest(threads));
      heading.add(threads + (threads == 1 ? " thread" : " threads"));
    }
    heading.addAll(List.of("Median wait", "p99 wait"));

    List<List<String>> rows = new ArrayList<>(List.of(heading));
    for (String algorithm : Contest.ALGORITHMS) {
      rows.add(row(algorithm, report -> report.using(algorithm)));
    }
    rows.add(row("ReentrantLock", report -> report.named(Contest.class.getName() + ".lock")));
    rows.add(row("H2's storeLock", report -> report.named("org.h2.mvstore.MVStore.storeLock")));

    System.out.print(BEFORE + Markdown.table(rows, 1));
    System.out.println(AFTER + stage.commandLine("report", last().path()));
  }

  private ReportFile contest(int threads) throws IOException, InterruptedException {
    return ReportFile.read(
        stage.record("threads-" + threads, "mode=exact,nodes=thread", Contest.class, threads));
  }

  private List<String> row(String label, Function<ReportFile, JsonNode> entry) {
    List<String> cells = new ArrayList<>(List.of(label));
    for (ReportFile report : reports) {
      JsonNode dsm = entry.apply(report).requiredAt("/rmr/dsm");
      cells.add(
          String.format(
              Locale.ROOT, "%,.1f / %,d", dsm.path("mean").asDouble(), dsm.path("max").asLong()));
    }
    JsonNode wait = entry.apply(last()).required("waitNanos");
    for (String percentile : List.of("p50", "p99")) {
      cells.add(String.format(Locale.ROOT, "%,.1f us", wait.path(percentile).asDouble() / 1e3));
    }
    return cells;
  }

  private ReportFile last() {
    return reports.get(reports.size() - 1);
  }
}
