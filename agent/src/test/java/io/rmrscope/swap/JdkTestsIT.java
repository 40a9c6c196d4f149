package io.rmrscope.swap;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The JDK's own tests of its locks pass, unchanged, with those locks swapped. They are under the
 * GPL, so {@code agent/fetch-jdk-tests} fetches them.
 */
@Tag("stress")
final class JdkTestsIT {
  private static final Path SOURCES =
      Path.of(System.getProperty("user.home"), ".cache", "rmrscope", "jdk-tests");
  private static final Path JUNIT =
      Jvm.ROOT.toAbsolutePath().resolve("agent/target/jdk-tests/junit.jar");

  /** It asks for the class of the object that a waiter parks on. */
  private static final String LEFT_OUT = "testBlockers";

  private static String classPath;

  @TempDir Path dir;

  @BeforeAll
  static void fetchAndCompile(@TempDir Path classes) {
    if (!Files.exists(SOURCES.resolve("JSR166TestCase.java"))) {
      Jvm.program("apt-get");
      String fetch = Jvm.ROOT.toAbsolutePath().resolve("agent/fetch-jdk-tests").toString();
      Child.Result fetched =
          new Child(classes, List.of(fetch, SOURCES.toString()), Map.of()).await();
      Jvm.require(fetched.exit() == 0, "needs the JDK's tests from Debian: " + fetched.err());
    }
    classPath = classes + File.pathSeparator + JUNIT;
    List<String> javac =
        List.of(
            Jvm.JAVA.resolveSibling("javac").toString(),
            "--release=17",
            "-implicit:none",
            "--source-path=" + SOURCES,
            "--class-path=" + classPath,
            "-d",
            classes.toString(),
            SOURCES.resolve("Item.java").toString(),
            SOURCES.resolve("JSR166TestCase.java").toString(),
            SOURCES.resolve("ReentrantLockTest.java").toString(),
            SOURCES.resolve("ReentrantReadWriteLockTest.java").toString());
    new Child(classes, javac, Map.of()).await().assertSuccess();
  }

  /** Every lock is swapped, fair or not, but the copies that a test deserializes. */
  @ParameterizedTest
  @CsvSource({
    "ReentrantReadWriteLock, bravo, exact",
    "ReentrantReadWriteLock, bravo, sampled",
    "ReentrantReadWriteLock, jdk, exact",
    "ReentrantLock, mcs, exact",
    "ReentrantLock, ticket, sampled"
  })
  void allPass(String lock, String algorithm, String mode) throws Exception {
    Report report = run(lock, algorithm, mode, "");

    assertThat(report.agent().notices()).noneMatch(notice -> notice.contains("it is fair"));
    assertThat(testsWithPlainLocks(report)).isSubsetOf("testSerialization");
  }

  /** The tests of fair locks show only that those are left alone, so they run apart. */
  @ParameterizedTest
  @CsvSource({
    "fissile, exact",
    "fissile, sampled",
    "jdk/fissile, exact",
    "jdk/fissile, sampled",
    "mcs/jdk/clh, sampled"
  })
  void thoseOfUnfairLocksPassForAnAlgorithmThatBarges(String algorithm, String mode)
      throws Exception {
    Report unfair = run("ReentrantLock", algorithm, mode, "|\\w+_fair\\(");

    // The last two make a fair lock too, or toss a coin.
    assertThat(testsWithPlainLocks(unfair))
        .isSubsetOf("testSerialization", "testConstructor", "testBug8187408");
    assertThat(run("ReentrantLock", algorithm, mode, "").agent().notices())
        .anyMatch(notice -> notice.contains("it is fair"));
  }

  private Report run(String lock, String algorithm, String mode, String alsoLeftOut)
      throws Exception {
    String test = lock + "Test";
    String option = lock.equals("ReentrantLock") ? "swap=" : "swapReadWrite=";
    String swaps =
        option + test + "*:" + algorithm + "," + test + "$Public" + lock + ":" + algorithm;
    List<String> command =
        List.of(
            Jvm.javaagent("port=off,report=report.json,turn=1ms,mode=" + mode + "," + swaps),
            "-Djsr166.testImplementationDetails=true",
            "-Djsr166.methodFilter=^(?!" + LEFT_OUT + alsoLeftOut + ")",
            "-cp",
            classPath,
            "junit.textui.TestRunner",
            test);
    String out = Jvm.java(dir, command).await().assertSuccess().out();

    long declared =
        Pattern.compile("public void test\\w+\\(\\)")
            .matcher(Files.readString(SOURCES.resolve(test + ".java")))
            .results()
            .count();
    assertThat(out).contains("OK (" + declared + " tests)");
    Report report = ReportJson.read(dir.resolve("report.json"));
    assertThat(report.agent().errors()).as("%s", report.agent().notices()).isZero();
    assertThat(report.agent().notices())
        .noneMatch(notice -> notice.contains("subclass") || notice.contains("limited to"));
    assertThat(report.locks())
        .filteredOn(entry -> entry.key().algorithm() != null)
        .extracting(entry -> entry.key().name())
        .contains(test + ".testAwait", test + ".testSignalWakesFifo", test + ".testGetQueueLength");
    return report;
  }

  /** A lock in a local variable is named after its method. One with a slash is a JDK class's. */
  private static Set<String> testsWithPlainLocks(Report report) {
    return report.locks().stream()
        .filter(entry -> entry.kind() == LockReport.Kind.LOCK && entry.key().algorithm() == null)
        .map(entry -> entry.key().name())
        .filter(name -> name.startsWith("Reentrant") && !name.contains("/"))
        .map(name -> name.substring(name.indexOf('.') + 1))
        .collect(Collectors.toCollection(TreeSet::new));
  }
}
