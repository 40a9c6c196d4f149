package io.rmrscope.swap;

import static org.assertj.core.api.Assertions.assertThat;

import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.report.ReportJson;
import io.rmrscope.swap.app.Bank;
import io.rmrscope.swap.app.Makers;
import io.rmrscope.swap.app.Transparent;
import io.rmrscope.swap.app.TransparentReadWrite;
import io.rmrscope.testing.Child;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class SwapIT {
  private static final String TRANSPARENT = Transparent.class.getName();
  private static final String EXACT = "mode=exact,nodes=thread,port=off,report=report.json,";

  private static String withoutAgent;

  @TempDir Path dir;

  @BeforeAll
  static void runWithoutAgent(@TempDir Path dir) {
    withoutAgent = start(dir, Transparent.class).await().assertSuccess().out();
    assertThat(withoutAgent).contains("[holds after await, 2]", "[served, [0, 1, 2, 3]]");
  }

  /**
   * The counts for a lone thread that did not make the lock: the worked example's 7, 3 more where
   * it first reads state, tail and head, and for the library the figures in docs/locks.md.
   */
  @ParameterizedTest
  @CsvSource({
    "jdk, 7, true",
    "jdk-fair, 10, true",
    "mcs, 4, true",
    "clh, 6, true",
    "chen-huang, 4, false",
    "tas, 3, false"
  })
  void theProgramCannotTellAndTheLocksKeepTheirNames(
      String algorithm, int references, boolean keepsOrder) throws Exception {
    Child.Result result = run(Transparent.class, "swap=" + TRANSPARENT + ":" + algorithm);

    assertThat(result.out()).isEqualTo(withoutAgent);
    List<String> names = new ArrayList<>(List.of(".counted", ".alone"));
    if (keepsOrder) {
      names.add(".inspected");
      assertThat(report().agent().notices()).isEmpty();
    } else {
      assertThat(report().agent().notices())
          .singleElement()
          .asString()
          .contains("it is fair", algorithm + " does not keep the order", "mcs");
      assertThat(lock(TRANSPARENT + ".inspected").key().algorithm()).isNull();
    }
    assertThat(report().locks())
        .filteredOn(lock -> lock.key().algorithm() != null)
        .allMatch(lock -> lock.key().algorithm().equals(algorithm))
        .allMatch(lock -> lock.key().type().equals(ReentrantLock.class.getName()))
        .allMatch(lock -> lock.counts().unresolved() == 0)
        .extracting(lock -> lock.key().name().replace(TRANSPARENT, ""))
        .containsExactlyInAnyOrderElementsOf(names);
    assertThat(lock(TRANSPARENT + ".counted").counts().acquisitions())
        .isEqualTo(Transparent.THREADS * Transparent.PASSAGES);
    LockReport alone = lock(TRANSPARENT + ".alone");
    assertThat(alone.counts().acquisitions()).isEqualTo(Transparent.ALONE);
    assertThat(alone.rmr().dsm().getValueAtPercentile(50)).isEqualTo(references);
  }

  @Test
  void norCanItTellOfAReadWriteLockWhoseSubclassIsNamedInFull() throws Exception {
    String plain = start(dir, TransparentReadWrite.class).await().assertSuccess().out();
    String swap = "swapReadWrite=" + TransparentReadWrite.Open.class.getName() + ":bravo";

    assertThat(run(TransparentReadWrite.class, swap).out()).isEqualTo(plain);
    assertThat(report().agent().notices()).isEmpty();
    assertThat(report().locks())
        .filteredOn(
            lock -> lock.key().name().equals(TransparentReadWrite.class.getName() + ".lock"))
        .extracting(lock -> lock.key().algorithm() + " " + lock.key().access())
        .containsExactlyInAnyOrder("bravo shared", "bravo exclusive");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mcs", "chen-huang", "adaptive-l", "generic-dsm"})
  void h2GivesTheRightAnswer(String algorithm) throws Exception {
    Child.Result result = run(Bank.class, "swap=org.h2.*:" + algorithm);

    assertThat(result.out().strip()).isEqualTo(Integer.toString(Bank.THREADS * Bank.PAYMENTS));
    assertThat(report().agent().errors()).isZero();
    assertThat(report().locks())
        .filteredOn(lock -> algorithm.equals(lock.key().algorithm()))
        .anyMatch(
            lock ->
                lock.key().name().startsWith("org.h2.")
                    && lock.counts().acquisitions() >= Bank.THREADS * Bank.PAYMENTS);
  }

  @Test
  void saysWhatItLeftAloneAndWhichPatternMatchedNothing() throws Exception {
    String kinds = Makers.Kinds.class.getName();
    Child.Result result = run(Makers.Kinds.class, "swap=" + kinds + ":mcs,swap=com.nobody.*:clh");

    assertThat(report().locks())
        .filteredOn(lock -> lock.key().algorithm() != null)
        .allMatch(lock -> lock.key().name().startsWith(kinds))
        .extracting(lock -> lock.counts().acquisitions())
        .satisfies(counts -> assertThat(counts.stream().mapToLong(n -> n).sum()).isEqualTo(2));
    assertThat(report().agent().notices())
        .satisfiesExactly(
            notice -> assertThat(notice).contains("Makers$Subclass", "a subclass"),
            notice -> assertThat(notice).contains("ArrayBlockingQueue for " + kinds, "JDK's own"),
            notice -> assertThat(notice).contains("swap=com.nobody.*:clh matched no class"));
    assertThat(result.err()).containsOnlyOnce("matched no class");
  }

  /** A sixteenth of 64 MB has room for a few yang-anderson locks of 1,024 × 10 padded variables. */
  @ParameterizedTest
  @CsvSource({"'mcs,maxSwaps=5', 5, 5", "'yang-anderson,swapThreads=1024', 2, 6"})
  void stopsSwappingAtItsLimits(String options, int least, int most) throws Exception {
    String agent = Jvm.javaagent(EXACT + "swap=*.Many:" + options);
    start(dir, Makers.Many.class, "-Xmx64m", agent).await().assertSuccess();

    long swapped =
        report().locks().stream()
            .filter(lock -> lock.key().algorithm() != null)
            .mapToLong(lock -> lock.counts().acquisitions())
            .sum();
    assertThat(swapped).isBetween((long) least, (long) most);
    assertThat(report().agent().dropped()).containsEntry("swaps", 20 - swapped);
    assertThat(report().agent().notices()).singleElement().asString().contains("are limited to");
  }

  @Test
  void attachSwapsOnlyNewLocksAndTheyOutliveDetach() throws Exception {
    try (Child child = start(dir, Makers.Attached.class).awaitOutput("started")) {
      String pid = Long.toString(child.process().pid());
      Jvm.cli(dir, "attach", pid, EXACT + "swap=*.Attached:chen-huang").assertSuccess();
      child.send("");
      child.awaitOutput("holding");
      Jvm.cli(dir, "detach", pid).assertSuccess();
      child.send("");
      assertThat(child.await().assertSuccess().out()).contains("held 1, then false and true");
    }
    assertThat(report().locks()).anyMatch(lock -> "chen-huang".equals(lock.key().algorithm()));
    assertThat(report().agent().notices())
        .singleElement()
        .asString()
        .contains("EARLY", "before the agent started");
  }

  private Child.Result run(Class<?> main, String options) {
    return start(dir, main, Jvm.javaagent(EXACT + options)).await().assertSuccess();
  }

  private static Child start(Path dir, Class<?> main, String... flags) {
    List<String> command = new ArrayList<>(List.of(flags));
    if (main == Transparent.class || main == TransparentReadWrite.class) {
      command.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal"));
    }
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", Jvm.classPathOf(main, org.h2.Driver.class)));
    command.add(main.getName());
    return Jvm.java(dir, command);
  }

  private Report report() throws Exception {
    return ReportJson.read(dir.resolve("report.json"));
  }

  private LockReport lock(String name) throws Exception {
    return report().locks().stream()
        .filter(lock -> lock.key().name().equals(name))
        .findAny()
        .orElseThrow();
  }
}
