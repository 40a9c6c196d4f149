package io.rmrscope.samples.fissile;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;

/**
 * Both locks on one {@link Mix}, in rounds. A ratio is taken within a round, so a slow spell of the
 * machine falls on both its sides, and the locks take turns to go first.
 */
final class Match {
  /** What one lock did, with an element for each round. */
  static final class Side {
    private final List<Heat.Result> untimed = new ArrayList<>();

    /** All rounds' waits together. */
    final Histogram waits = new Histogram(Heat.DIGITS);

    double median(ToDoubleFunction<Heat.Result> figure) {
      return new ListStatistics(untimed.stream().mapToDouble(figure).toArray()).getPercentile(50);
    }
  }

  final Mix mix;
  final Side jdk = new Side();
  final Side fissile = new Side();

  Match(Mix mix) {
    this.mix = mix;
  }

  void playRound(int millis) throws InterruptedException, ReflectiveOperationException {
    List<Contender> order =
        jdk.untimed.size() % 2 == 0
            ? List.of(Contender.JDK, Contender.FISSILE)
            : List.of(Contender.FISSILE, Contender.JDK);
    for (Contender contender : order) {
      side(contender).untimed.add(new Heat(mix, contender.newLock(), false).run(millis));
    }
    for (Contender contender : order) {
      side(contender).waits.add(new Heat(mix, contender.newLock(), true).run(millis / 2).waits());
    }
  }

  /** The throughput of {@code fissile} over the JDK's, in each round. */
  Statistics ratios() {
    ListStatistics ratios = new ListStatistics();
    for (int round = 0; round < jdk.untimed.size(); round++) {
      ratios.addValue(fissile.untimed.get(round).rate() / jdk.untimed.get(round).rate());
    }
    return ratios;
  }

  double ratio() {
    return ratios().getPercentile(50);
  }

  private Side side(Contender contender) {
    return contender == Contender.JDK ? jdk : fissile;
  }
}
