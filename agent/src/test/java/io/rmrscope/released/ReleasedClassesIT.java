package io.rmrscope.released;

import static org.assertj.core.api.Assertions.assertThat;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Programs that were written against a release's classes still compile and link. */
class ReleasedClassesIT {
  private static final String RELEASES = "io.rmrscope.released.Release#all";

  @TempDir Path dir;

  @ParameterizedTest
  @MethodSource(RELEASES)
  void theLibraryIsCompatible(Release release) {
    assertCompatible(release.locksJar(), Build.current(dir).locksJar());
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void theAgentsVisibleClassesAreCompatible(Release release) {
    assertCompatible(release.entryJar(), Build.current(dir).agentJar());
  }

  @Test
  void theGatheredJarsHoldEveryModule() throws IOException {
    for (String onePerModule : List.of("entry", "probe", "report", "agent", "cli")) {
      String folder = "io/rmrscope/" + onePerModule + "/";
      assertThat(entries("rmrscope-sources.jar"))
          .as(folder)
          .anyMatch(name -> name.matches(folder + ".+java"));
    }
    assertThat(entries("rmrscope-tests.jar"))
        .contains("io/rmrscope/testing/Jvm.class", "io/rmrscope/testing/Cli.class");
  }

  private List<String> entries(String name) throws IOException {
    try (ZipFile jar = new ZipFile(Build.current(dir).agentJar().resolveSibling(name).toFile())) {
      return jar.stream().map(ZipEntry::getName).toList();
    }
  }

  private static void assertCompatible(Path released, Path built) {
    Options options = Options.newDefault();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setOutputOnlyModifications(true);
    List<JApiClass> classes =
        new JarArchiveComparator(JarArchiveComparatorOptions.of(options))
            .compare(archive(released), archive(built));
    assertThat(classes)
        .as("public classes of %s", released)
        .anyMatch(c -> c.getOldClass().isPresent());
    List<JApiClass> broken = new ArrayList<>(classes);
    broken.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());
    assertThat(broken.stream().map(JApiClass::getFullyQualifiedName).toList())
        .as(() -> new StdoutOutputGenerator(options, broken).generate())
        .isEmpty();
  }

  private static JApiCmpArchive archive(Path jar) {
    return new JApiCmpArchive(jar.toFile(), "n/a");
  }
}
