package io.rmrscope.counting;

import static com.acme.lines.KnownDistances.COLLECTIONS;
import static com.acme.lines.KnownDistances.ROW;
import static com.acme.lines.KnownDistances.TURNS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.acme.lines.KnownDistances;
import io.rmrscope.report.Histogram;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Model;
import io.rmrscope.report.Transfers.Between;
import io.rmrscope.report.Transfers.Pair;
import io.rmrscope.testing.Jvm;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The {@code line} model, on two threads in strict turns. A lock whose word shares a line with one
 * of the other thread's misses it once in each passage, and no other lock misses at all.
 */
class LinesIT {
  private static final String NAME = KnownDistances.class.getName();

  /** No collection comes, so the locks lie where they were made. */
  private static Traced unmoved;

  @TempDir Path dir;

  @BeforeAll
  static void run(@TempDir Path dir) {
    unmoved =
        Traced.run(dir, "mode=exact,transfer=100", KnownDistances.class, "-Xmn512m", "-Xmx1g");
  }

  @Test
  void theReportNamesTheModelsNodesAndCosts() {
    assertThat(unmoved.report().nodes().line().nodes()).isEqualTo("thread");
    assertThat(unmoved.report().nodes().line().measured()).isFalse();
    assertThat(unmoved.report().nodes().line().transferNanos().values()).containsOnly(100.0);
  }

  @Test
  void elementsStaticsAndObjectsShareByTheirDistance() {
    assertSharing(unmoved);
    assertRowShares(unmoved);
    assertThat(line(unmoved, "firstByte").getTotalCount()).isEqualTo(TURNS);
  }

  /** The state and the owner make two misses in cc, and one if they lie in one line. */
  @Test
  void aLineBringsAllItsVariables() {
    LockReport common = unmoved.lock("common");

    assertThat(common.rmr().cc().getValueAtPercentile(50)).isEqualTo(2);
    assertThat(common.rmr(Model.LINE).getValueAtPercentile(50)).isBetween(1L, 2L);
    assertThat(common.transfers().falseSharingNanos()).isLessThan(1);
  }

  /**
   * The first passage fetches the word from the thread that came first, which is no false sharing.
   */
  @Test
  void eachMissCostsOneTransfer() {
    assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "on one CPU no line moves");
    LockReport shared = unmoved.lock("secondByte");

    assertThat(shared.transfers().nanos()).isCloseTo(100, within(0.01));
    assertThat(shared.transfers().falseSharingNanos())
        .isCloseTo(100.0 * (TURNS - 1) / TURNS, within(0.01));
    assertThat(unmoved.lock("otherFarByte").transfers().nanos())
        .isCloseTo(100.0 / TURNS, within(0.01));
  }

  @Test
  void bothSidesAreNamed() {
    assertThat(Stream.of("secondByte", "secondStatic").flatMap(LinesIT::pairs))
        .extracting(Pair::variable, Pair::otherLock, Pair::otherVariable, Pair::between)
        .containsExactly(
            tuple(
                "KnownDistances$ByteLock.bytes[]",
                NAME + ".firstByte",
                "KnownDistances$ByteLock.bytes[]",
                Between.ELEMENTS),
            tuple(
                "WordLock.secondFlag",
                NAME + ".firstStatic",
                "WordLock.firstFlag",
                Between.FIELDS));
    assertThat(pairs("small[]").findFirst().orElseThrow())
        .extracting(Pair::otherLock, Pair::between)
        .containsExactly(NAME + ".small[]", Between.OBJECTS);
  }

  @Test
  void aLargerLineTakesInMore() {
    Traced wide = Traced.run(dir, "mode=exact,cacheLine=4096", KnownDistances.class);

    // The padded row is 1,728 bytes long, so it has at least one line that both threads use.
    assertThat(line(wide, "padded[]").getMean()).isGreaterThan(1.0 / ROW);
    assertThat(wide.report().nodes().line().bytes()).isEqualTo(4096);
    assertThat(wide.report().nodes().line().measured()).isTrue();
  }

  @Test
  void withoutTheModelABlindSpotSaysWhyAndTheOtherCountsStay() {
    Traced off = Traced.run(dir, "mode=exact,cacheLine=off", KnownDistances.class);

    assertThat(off.report().models()).containsExactly(Model.DSM, Model.CC);
    assertThat(off.report().locks()).allMatch(lock -> lock.transfers() == null);
    assertThat(off.report().blindSpots()).anyMatch(spot -> spot.contains("cacheLine=off"));
    for (String name : List.of("common", "small[]", "atomicRow", "firstStatic")) {
      for (Model model : Model.REQUIRED) {
        assertThat(off.lock(name).rmr(model).getMean())
            .isEqualTo(unmoved.lock(name).rmr(model).getMean());
      }
    }
  }

  static Stream<String> heaps() {
    int jdk = Runtime.version().feature();
    List<String> heaps =
        new ArrayList<>(
            List.of(
                "-XX:+UseG1GC -Xmx8g",
                "-XX:+UseSerialGC -Xmx512m",
                "-XX:+UseParallelGC -XX:-UseCompressedOops",
                "-XX:+UseZGC",
                "-XX:+UseShenandoahGC -XX:ObjectAlignmentInBytes=16 -Xmx40g"));
    if (jdk == 21) {
      heaps.add("-XX:+UseZGC -XX:+ZGenerational");
    } else if (jdk >= 25) {
      heaps.add("-XX:+UseG1GC -XX:+UseCompactObjectHeaders");
    }
    return heaps.stream();
  }

  @ParameterizedTest
  @MethodSource("heaps")
  void theCountsHoldAcrossCollections(String heap) {
    List<String> flags = new ArrayList<>(List.of(heap.split(" ")));
    if (heap.contains("Shenandoah")) {
      List<String> trial = List.of("-XX:+UseShenandoahGC", "-version");
      assumeTrue(Jvm.java(dir, trial).await().exit() == 0, "this JDK has no Shenandoah");
    }
    flags.addAll(List.of("-XX:TieredStopAtLevel=1", "-Dcollect=true"));
    Traced moved = Traced.run(dir, "mode=exact,transfer=100", flags, List.of(KnownDistances.class));

    assertSharing(moved);
    // Under a concurrent collector each thread may itself move the locks that it uses, and so part
    // them from the other's.
    if (!heap.contains("Shenandoah") && !heap.contains("ZGC")) {
      assertRowShares(moved);
    }
    // The serial collector is sure to move a young object, and a passage that sees it is left out.
    long counted = line(moved, "firstByte").getTotalCount();
    assertThat(counted)
        .isBetween(TURNS - 4L * COLLECTIONS, heap.contains("Serial") ? TURNS - 1L : TURNS);
  }

  private static void assertSharing(Traced run) {
    for (String name :
        List.of("firstByte", "secondByte", "atomicBetween", "firstStatic", "secondStatic")) {
      assertThat(line(run, name).getMean()).as(name).isCloseTo(1, within(0.03));
      assertThat(run.lock(name).rmr().cc().getMean()).as(name).isLessThan(0.01);
    }
    assertThat(line(run, "otherFarByte").getMean()).isLessThan(0.01);
    // The row's first word may have some other lock before it.
    assertThat(line(run, "padded[]").getMean()).isLessThan(1.2 / ROW);
  }

  /** A thread's turn is half the row, which has at least two lines with locks of both threads. */
  private static void assertRowShares(Traced run) {
    assertThat(line(run, "small[]").getMean()).isBetween(0.95 * 2 / (ROW / 2), 1.0);
  }

  private static Histogram line(Traced run, String name) {
    return run.lock("." + name).rmr(Model.LINE);
  }

  private static Stream<Pair> pairs(String name) {
    return unmoved.lock(name).transfers().pairs().stream();
  }
}
