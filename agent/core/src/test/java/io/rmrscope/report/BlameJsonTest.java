package io.rmrscope.report;

import static io.rmrscope.testing.LockBuilder.lock;
import static io.rmrscope.testing.ReportBuilder.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writing, reading and merging blame, hangs and blind spots. */
class BlameJsonTest {
  private static final long SECOND = 1_000_000_000;
  private static final String CACHE = "com.acme.Cache.lock";

  private final Report blamed = Examples.blamed().build();
  @TempDir Path dir;

  private String json(Report report) throws IOException {
    ReportFile.write(dir.resolve("r.json"), report);
    return Files.readString(dir.resolve("r.json"));
  }

  private static Report parse(String json) {
    return ReportJson.parse(json.getBytes(UTF_8), "r.json");
  }

  private static Blame blameOfCache(Report report) {
    return report.locks().stream()
        .filter(lock -> lock.key().name().equals(CACHE))
        .findFirst()
        .orElseThrow()
        .blame();
  }

  @Test
  void everyFieldSurvivesTheFile() throws IOException {
    assertThat(parse(json(blamed))).isEqualTo(blamed);
  }

  @Test
  void whatAnEarlierReleaseDidNotLookForStaysUnknown() throws IOException {
    Report old = parse(json(ReportJson.read(Examples.FORMAT_1)));
    assertThat(old.hangs()).isNull();
    assertThat(old.blindSpots()).isNull();
    assertThat(old.locks().get(0).blame()).isNull();
    assertThat(parse(json(report().hangs().build())).hangs()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "\"deadlock\", \"livelock\", hangs[0].kind",
    "\"hand-over\", 7, holders[1].kind",
    "36000000000, -1, holders[0].nanos",
    "\"holder\", \"owner\", threads[0].role"
  })
  void aBadValueIsNamedByItsPath(String good, String bad, String path) throws IOException {
    String broken = json(blamed).replace(good, bad);
    assertThatThrownBy(() -> parse(broken))
        .isInstanceOf(BadReportException.class)
        .hasMessageContainingAll("r.json", path);
  }

  @Test
  void mergingAddsUpEqualStacksAndInstances() {
    Report merged = Reports.merge(List.of(blamed, blamed));
    Blame one = blameOfCache(blamed);
    Blame both = blameOfCache(merged);
    assertThat(both.holders())
        .isEqualTo(one.holders().stream().map(s -> s.withNanos(2 * s.nanos())).toList());
    assertThat(both.instances()).startsWith(new Blame.Instance(80 * SECOND, "routes"));
    assertThat(both.instanceCount()).isEqualTo(20);
    assertThat(merged.hangs()).hasSize(2);
    assertThat(merged.blindSpots()).isEqualTo(blamed.blindSpots());
  }

  @Test
  void anEarlierReleasesPartOfAMergeIsBlamedOnNoOne() {
    Report old = report().sampled().with(lock(CACHE).waited(50 * SECOND, 9)).build();
    Report merged = Reports.merge(List.of(old, blamed));
    assertThat(blameOfCache(merged).holders())
        .startsWith(Share.of(Share.Kind.UNKNOWN, 50 * SECOND));
    assertThat(merged.blindSpots()).anyMatch(spot -> spot.contains("earlier rmrscope"));
  }
}
