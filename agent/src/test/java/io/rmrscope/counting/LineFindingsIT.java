package io.rmrscope.counting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.lines.NoOneWaits;
import io.rmrscope.findings.Finding;
import io.rmrscope.findings.Finding.Kind;
import io.rmrscope.findings.Ranked;
import io.rmrscope.publish.Served;
import io.rmrscope.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** With default options, the two ways to lose time with no one waiting, and their twins. */
class LineFindingsIT {
  private static final String NAME = NoOneWaits.class.getName();

  @TempDir Path dir;

  @BeforeEach
  void needTwoCpus() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "on one CPU no line moves");
  }

  /** The young generation is large, so that no collection gives the twins other neighbours. */
  @Test
  void stripesSideBySideRankFirstAndTheirTwinsRaiseNothing() throws Exception {
    try (Served app = Served.start(dir, NoOneWaits.class, "", "-Xmn1g", "-Xmx2g")) {
      List<Ranked> ranked = await(app, Kind.FALSE_SHARING);
      Finding finding = ranked.get(0).findings().get(0);

      assertThat(ranked.get(0).lock().key().name()).isEqualTo(NAME + ".stripes[]");
      assertThat(ranked.get(0).waited().waitedNanos()).isZero();
      assertThat(finding.headline()).contains("of another " + NAME + ".stripes[]");
      assertThat(finding.evidence()).containsPattern("\\d+% of a CPU");
      assertThat(kinds(ranked, "padded[]")).containsExactly(Kind.NOTHING_TO_FIX);
      assertThat(kinds(ranked, "ofOneThread[]")).containsExactly(Kind.NOTHING_TO_FIX);
      assertThat(app.get("/metrics"))
          .containsPattern("rmrscope_lock_transfer_seconds_total\\{.*NoOneWaits.stripes")
          .containsPattern("rmrscope_lock_rmr_count\\{.*model=\"line\"");
    }
  }

  @Test
  void twoReadersCollideAndOneDoesNot() throws Exception {
    try (Served app = Served.start(dir, NoOneWaits.class, "", "-Dreaders=true")) {
      List<Ranked> ranked = await(app, Kind.READERS_COLLIDE);

      assertThat(kinds(ranked, "readByBoth")).contains(Kind.READERS_COLLIDE);
      assertThat(kinds(ranked, "readByOne")).doesNotContain(Kind.READERS_COLLIDE);
    }
  }

  /** How soon it shows depends on when both threads have a CPU. */
  private List<Ranked> await(Served app, Kind kind) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (true) {
      Thread.sleep(700);
      Report report =
          Traced.read(Files.writeString(dir.resolve("now.json"), app.get("/report.json")));
      List<Ranked> ranked = Ranked.costliestFirst(report);
      if (!ranked.isEmpty() && ranked.get(0).findings().stream().anyMatch(f -> f.kind() == kind)) {
        return ranked;
      }
      assertThat(System.nanoTime() - deadline).as("no %s in %s", kind, report).isNegative();
    }
  }

  private static List<Kind> kinds(List<Ranked> ranked, String field) {
    List<Kind> kinds =
        ranked.stream()
            .filter(entry -> entry.lock().key().name().equals(NAME + "." + field))
            .flatMap(entry -> entry.findings().stream().map(Finding::kind))
            .toList();
    assertThat(kinds).as(field).isNotEmpty();
    return kinds;
  }
}
