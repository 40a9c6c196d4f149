package io.rmrscope.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Scripts and dashboards that were written against a release still work. */
class ReleasedInterfaceIT {
  private static final String RELEASES = "io.rmrscope.released.Release#all";

  @TempDir Path dir;

  @ParameterizedTest
  @MethodSource(RELEASES)
  void everyNameIsStillOffered(Release release) throws IOException, InterruptedException {
    Names offered = Survey.of(Build.current(dir), release);
    assertThat(Names.read(release.names()).missingFrom(offered))
        .as("names of %s that are gone", release)
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void everyOptionIsStillAccepted(Release release) throws IOException {
    new Usage(Build.current(dir), release).assertOptionsAreAccepted();
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void everyCommandLineStillSucceeds(Release release) throws IOException {
    new Usage(Build.current(dir), release).assertCommandsSucceed();
  }
}
