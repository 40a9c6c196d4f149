package io.rmrscope.record;

import io.rmrscope.probe.LineMisses;
import io.rmrscope.probe.LockRecorder;
import io.rmrscope.probe.Variables;
import io.rmrscope.report.Transfers;
import io.rmrscope.report.Transfers.Between;
import io.rmrscope.transfer.CpuPairs.Prices;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Transfers of cache lines by kind, and the variables that falsely shared them. They are kept as
 * counts, because what one costs is measured only when a report needs it. Not thread-safe.
 */
final class TransferCounts {
  private static final int MAX_PAIRS = 8;

  private static final class Pair {
    final int variable;
    final LockRecorder otherRecorder;
    final int otherVariable;
    final Between between;
    long passages;

    Pair(int variable, LockRecorder otherRecorder, int otherVariable, Between between) {
      this.variable = variable;
      this.otherRecorder = otherRecorder;
      this.otherVariable = otherVariable;
      this.between = between;
    }
  }

  /** Weighted, by {@link LineMisses}' kinds. */
  private final double[] byKind = new double[LineMisses.KINDS];

  private final List<Pair> pairs = new ArrayList<>(0);
  private double weights;

  void add(long word, long weight) {
    for (int kind = 0; kind < byKind.length; kind++) {
      byKind[kind] += (double) weight * LineMisses.partsOf(word, kind) / LineMisses.PARTS;
    }
    weights += (double) weight;
  }

  void addPairOf(LineMisses misses) {
    LockRecorder other = misses.otherRecorder;
    if (other != null) {
      Between inOne = misses.inArray ? Between.ELEMENTS : Between.FIELDS;
      Between between = misses.sameObject ? inOne : Between.OBJECTS;
      addPair(misses.variable, other, misses.otherVariable, between, 1);
    }
  }

  void addAll(TransferCounts other) {
    for (int kind = 0; kind < byKind.length; kind++) {
      byKind[kind] += other.byKind[kind];
    }
    weights += other.weights;
    for (Pair pair : other.pairs) {
      addPair(pair.variable, pair.otherRecorder, pair.otherVariable, pair.between, pair.passages);
    }
  }

  /** Whether any passage has a {@code line} count. */
  boolean isKnown() {
    return weights > 0;
  }

  boolean hasTransfers() {
    for (double count : byKind) {
      if (count > 0) {
        return true;
      }
    }
    return false;
  }

  /** {@code threadNanos} is all the time that the threads had for a passage. */
  Transfers toReport(Prices prices, double threadNanos, Function<SiteRecorder, String> names) {
    double count = 0;
    double all = 0;
    double avoidable = 0;
    for (int kind = 0; kind < LineMisses.REPEATED; kind++) {
      double price = (kind & LineMisses.FAR) != 0 ? prices.farNanos() : prices.nearNanos();
      count += byKind[kind];
      all += price * byKind[kind] / weights;
      avoidable += (kind & LineMisses.AVOIDABLE) != 0 ? price * byKind[kind] / weights : 0;
    }
    double repeated = count == 0 ? 0 : all * byKind[LineMisses.REPEATED] / count;
    double scale = all == 0 ? 0 : withRepeats(all, repeated, threadNanos) / all;
    List<Transfers.Pair> named = new ArrayList<>();
    for (Pair pair : pairs) {
      if (pair.otherRecorder instanceof SiteRecorder other) {
        named.add(
            new Transfers.Pair(
                Variables.shortNameOf(pair.variable),
                names.apply(other),
                Variables.shortNameOf(pair.otherVariable),
                pair.between,
                pair.passages));
      }
    }
    return new Transfers(scale * all, scale * avoidable, Transfers.added(named));
  }

  /**
   * Untraced, a line is lost in a short hold only if another thread is asking for it just then,
   * which it does for the share of its time that it spends on transfers. So the loss is {@code
   * first + repeated * loss / threadNanos}. It cannot be more than all that time: threads in a
   * tight loop make several passages each time that they have a line, which the probes hide.
   */
  static double withRepeats(double first, double repeated, double threadNanos) {
    return first + repeated >= threadNanos ? threadNanos : first / (1 - repeated / threadNanos);
  }

  /** With no room left, a pair takes the place of the rarest, since objects move. */
  private void addPair(
      int variable, LockRecorder other, int otherVariable, Between between, long more) {
    Pair rarest = null;
    for (Pair pair : pairs) {
      if (pair.variable == variable
          && pair.otherRecorder == other
          && pair.otherVariable == otherVariable
          && pair.between == between) {
        pair.passages += more;
        return;
      }
      rarest = rarest == null || pair.passages < rarest.passages ? pair : rarest;
    }
    if (pairs.size() == MAX_PAIRS) {
      pairs.remove(rarest);
    }
    Pair fresh = new Pair(variable, other, otherVariable, between);
    fresh.passages = more;
    pairs.add(fresh);
  }
}
