package io.rmrscope.report;

import static io.rmrscope.testing.ReportBuilder.report;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportFileTest {
  @TempDir Path dir;

  @Test
  void theCheckLeavesNothingBehind() {
    assertThat(ReportFile.problemWith(dir.resolve("r.json"))).isNull();
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void anUnwritablePathIsNamedWithItsCause() {
    Path lost = dir.resolve("gone/r.json");
    assertThat(ReportFile.problemWith(lost)).contains(lost.toString(), "there is no folder");
    assertThat(ReportFile.problemWith(dir)).contains("it is a folder");
    assertThatThrownBy(() -> ReportFile.write(lost, report().build()))
        .hasMessageStartingWith(lost + ": there is no folder");
  }

  @Test
  void aReaderOfTheOldReportStillGetsAllOfIt() throws IOException {
    Path file = dir.resolve("r.json");
    ReportFile.write(file, report().arm("old").build());
    try (InputStream reader = Files.newInputStream(file)) {
      ReportFile.write(file, report().arm("new").build());
      assertThat(ReportJson.parse(reader.readAllBytes(), "old").arm()).isEqualTo("old");
    }
    assertThat(ReportJson.read(file).arm()).isEqualTo("new");
    assertThat(dir.toFile().list()).containsExactly("r.json");
  }

  @Test
  void writesThroughALink() throws IOException {
    Path real = Files.createFile(dir.resolve("real.json"));
    ReportFile.write(Files.createSymbolicLink(dir.resolve("link"), real), report().build());
    assertThat(ReportJson.read(real)).isEqualTo(report().build());
  }
}
