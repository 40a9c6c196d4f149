package io.rmrscope.samples.prediction;

import io.rmrscope.topology.Topology;
import io.rmrscope.transfer.CpuPairs;
import io.rmrscope.transfer.TransferMeter;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Measures what one workload loses to sharing: its time per passage, less that of a twin in which
 * each thread has a set of locks to itself. It prints that loss and the cost of a transfer.
 *
 * <p>A virtual machine's CPUs move about its host, and the cost with them. So the two take short
 * turns, with the cost measured in between, and only the rounds at the usual cost count.
 */
public final class WithoutAgent {
  private static final long TURN_NANOS = 3_000_000;
  private static final int WARM_UP_ROUNDS = 100;
  private static final double SAME_COST = 1.25;
  private static final int SPACER_LONGS = 64;

  private record Round(double loss, double costBefore, double costAfter) {
    boolean isAt(double cost) {
      return Math.max(costBefore, costAfter) <= cost * SAME_COST
          && Math.min(costBefore, costAfter) >= cost / SAME_COST;
    }
  }

  private WithoutAgent() {}

  /** The arguments are the workload and the number of rounds. */
  public static void main(String[] args) throws InterruptedException, ExecutionException {
    List<Round> rounds = rounds(Sharing.valueOf(args[0]), Integer.parseInt(args[1]));
    List<Round> usual = List.of();
    for (Round each : rounds) {
      List<Round> alike = rounds.stream().filter(round -> round.isAt(each.costAfter)).toList();
      usual = alike.size() > usual.size() ? alike : usual;
    }
    if (usual.isEmpty()) {
      System.err.println("Two threads never ran at the same time: this needs two idle CPUs.");
      System.exit(1);
    }
    System.out.println(median(usual, Round::loss) + " " + median(usual, Round::costAfter));
  }

  private static List<Round> rounds(Sharing sharing, int count)
      throws InterruptedException, ExecutionException {
    Lock[][] sets = new Lock[3][];
    long[][] spacers = new long[sets.length][];
    for (int i = 0; i < sets.length; i++) {
      sets[i] = sharing.newLocks();
      spacers[i] = new long[SPACER_LONGS];
    }
    Takers together = new Takers(sharing, sets[0], sets[0]);
    Takers apart = new Takers(sharing, sets[1], sets[2]);
    System.gc();
    CpuPairs cpus =
        new CpuPairs(Topology.ofThisProcess(), Runtime.getRuntime().availableProcessors());
    // Unbound, as the workload's threads are.
    TransferMeter meter = new TransferMeter(cpus, Thread::new, cpu -> false);
    ExecutorService other = Executors.newSingleThreadExecutor();
    List<Round> rounds = new ArrayList<>();
    double before = Double.NaN;
    try {
      for (int round = -WARM_UP_ROUNDS; round < count; round++) {
        double loss =
            together.nanosPerPassage(TURN_NANOS, other) - apart.nanosPerPassage(TURN_NANOS, other);
        double after =
            meter.measure().values().stream().mapToDouble(d -> d).average().orElse(Double.NaN);
        if (round >= 0) {
          rounds.add(new Round(loss, before, after));
        }
        before = after;
      }
    } finally {
      other.shutdown();
      Reference.reachabilityFence(spacers);
    }
    return rounds;
  }

  private static double median(List<Round> rounds, ToDoubleFunction<Round> figure) {
    return StatUtils.percentile(rounds.stream().mapToDouble(figure).toArray(), 50);
  }
}
