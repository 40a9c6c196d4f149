package io.rmrscope.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class PassageFigureTest {
  private final Random random = new Random(1);

  @Test
  void rmrCountsAreExactUpToTwoThousand() {
    for (long count = 0; count < 2048; count++) {
      assertThat(PassageFigure.CC.valueOf(PassageFigure.CC.keyOf(count))).isEqualTo(count);
    }
  }

  @Test
  void largerRmrCountsKeepTheThreeDigitsOfTheReport() {
    Histogram report = new Histogram(3);
    for (long count : random.longs(20_000, 2048, 1 << 20).toArray()) {
      long kept = PassageFigure.DSM.valueOf(PassageFigure.DSM.keyOf(count));
      assertThat(report.valuesAreEquivalent(kept, count)).as("%d as %d", count, kept).isTrue();
    }
  }

  @Test
  void coarseKeysAreSixtyFourToADoubling() {
    assertThat(LongStream.range(4096, 8192).mapToInt(PassageFigure.DSM::coarseKeyOf).distinct())
        .hasSize(64);
  }

  @Test
  void everyValueComesBackWithinOnePercentAndUnderItsOwnMeasure() {
    for (int i = 0; i < 20_000; i++) {
      long value = random.nextLong(1L << (1 + random.nextInt(40)));
      for (PassageFigure figure : PassageFigure.ALL) {
        int key = i % 2 == 0 ? figure.keyOf(value) : figure.coarseKeyOf(value);
        assertThat(Math.abs(figure.valueOf(key) - value)).isLessThanOrEqualTo(value / 100);
        assertThat(PassageFigure.ALL).filteredOn(each -> each.owns(key)).containsExactly(figure);
      }
    }
    assertThat(PassageFigure.CC.owns(PassageFigure.CC.keyOf(Long.MAX_VALUE))).isTrue();
  }

  @Test
  void aSlicesPercentilesAreThoseOfTheLibrary() {
    for (int round = 0; round < 50; round++) {
      HashedCounts counts = new HashedCounts();
      Histogram direct = new Histogram(3);
      for (long hold : random.longs(1 + 7 * round, 0, 2L << random.nextInt(40)).toArray()) {
        counts.add(PassageFigure.HOLD.keyOf(hold), 1);
        counts.add(PassageFigure.WAIT.keyOf(7), 1);
        direct.recordValue(hold);
      }
      long[] found = Histograms.of(counts).get(PassageFigure.HOLD).getValuesAtPercentiles(50, 99);
      assertThat(found[0]).isCloseTo(direct.getValueAtPercentile(50), withinPercentage(1.7));
      assertThat(found[1]).isCloseTo(direct.getValueAtPercentile(99), withinPercentage(1.7));
    }
  }

  @Test
  void packedCountsAddUpAsAMapDoes() {
    Map<Integer, Long> expected = new TreeMap<>();
    PackedCounts sum = PackedCounts.EMPTY;
    for (int batch = 0; batch < 40; batch++) {
      HashedCounts counts = new HashedCounts();
      for (int i = 0; i < 5 * batch; i++) {
        int key = i % 2 == 0 ? random.nextInt(50) : HashedCounts.MAX_KEY - random.nextInt(5000);
        long count = 1 + random.nextLong(1L << random.nextInt(36));
        counts.add(key, count);
        expected.merge(key, count, Long::sum);
      }
      sum = sum.plus(PackedCounts.of(counts));
    }
    Map<Integer, Long> found = new TreeMap<>();
    sum.forEach(found::put);
    assertThat(found).isEqualTo(expected);
  }
}
