package io.rmrscope.report;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rmrscope.report.Transfers.Between;
import io.rmrscope.report.Transfers.Pair;
import io.rmrscope.testing.LockBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TransfersTest {
  private static Pair pair(long passages) {
    return new Pair("A.word", "a.B.lock", "B.word", Between.OBJECTS, passages);
  }

  private static LockBuilder entry(long passages, double nanos) {
    return lock("a.A.lock")
        .passages(passages, 7, 0, 50, 50)
        .line(1, passages)
        .transfers(nanos, nanos / 2, pair(passages));
  }

  private static Report run(String lineNodes, LockBuilder entry) {
    return report().lines(lineNodes, 60).with(entry).build();
  }

  @Test
  void theFileKeepsThem(@TempDir Path dir) throws IOException {
    Report written = run("numa", entry(10, 62.5));
    try (OutputStream out = Files.newOutputStream(dir.resolve("r.json"))) {
      ReportJson.write(written, out);
    }
    Report read = ReportJson.read(dir.resolve("r.json"));

    assertThat(read.nodes()).isEqualTo(written.nodes());
    assertThat(read.locks().get(0).transfers())
        .isEqualTo(new Transfers(62.5, 31.25, List.of(pair(10))));
  }

  @Test
  void aMergeWeighsByAcquisitions() {
    Report merged =
        Reports.merge(List.of(run("thread", entry(100, 40)), run("thread", entry(300, 80))));

    assertThat(merged.locks().get(0).transfers())
        .isEqualTo(new Transfers(70, 35, List.of(pair(400))));
  }

  @Test
  void aPartWithoutTheFigureLeavesItUnknown() {
    Report older = report().with(lock("a.A.lock").passages(100, 7, 0, 50, 50)).build();
    LockReport merged = Reports.merge(List.of(older, run("thread", entry(100, 40)))).locks().get(0);

    assertThat(merged.transfers()).isNull();
    assertThat(merged.rmr(Model.LINE)).isNull();
  }

  @Test
  void runsWithOtherNodesForTheModelDoNotMerge() {
    List<Report> runs = List.of(run("thread", entry(1, 1)), run("numa", entry(1, 1)));

    assertThatThrownBy(() -> Reports.merge(runs)).hasMessageContaining("thread and numa");
  }

  @Test
  void anIntervalHasItsOwnPassagesMean() {
    assertThat(Transfers.between(entry(100, 40).build(), entry(400, 70).build()).nanos())
        .isEqualTo(80);
  }
}
