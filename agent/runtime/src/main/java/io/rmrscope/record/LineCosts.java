package io.rmrscope.record;

import io.rmrscope.config.Mode;
import io.rmrscope.config.Options;
import io.rmrscope.probe.Addresses;
import io.rmrscope.probe.CacheLines;
import io.rmrscope.report.Distance;
import io.rmrscope.report.LineModel;
import io.rmrscope.threads.AgentThreads;
import io.rmrscope.threads.CpuBinder;
import io.rmrscope.threads.Heap;
import io.rmrscope.topology.NodeMap;
import io.rmrscope.topology.Topology;
import io.rmrscope.transfer.CpuPairs;
import io.rmrscope.transfer.CpuPairs.Prices;
import io.rmrscope.transfer.TransferMeter;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whether a run counts the {@code line} model, and what a transfer costs in it. The cost is
 * measured by the first few reports that have a transfer to price.
 */
public final class LineCosts {
  private final Options options;
  private final NodeMap nodes;
  private final int lineBytes;
  private final @Nullable String whyAbsent;

  private final Map<Distance, Double> nanos = new EnumMap<>(Distance.class);
  private final CostReadings readings = new CostReadings();
  private @Nullable Prices prices;
  private boolean unbound;
  private boolean triedForThisReport;
  private boolean neededPrices;

  public LineCosts(Options options, NodeMap nodes) {
    this.options = options;
    this.nodes = nodes;
    int asked = options.cacheLine();
    lineBytes = asked == Options.CACHE_LINE_AUTO ? Topology.lineBytesOfThisMachine() : asked;
    if (asked == Options.CACHE_LINE_OFF) {
      whyAbsent = "cacheLine=off";
    } else {
      whyAbsent = Addresses.areReadable() ? null : "this JVM's object addresses cannot be read";
    }
  }

  /** The probes' table, or null. */
  public @Nullable CacheLines newTable(int capacity) {
    return countsLines()
        ? new CacheLines(lineBytes, nodes.count() > 0 && byThread(), capacity)
        : null;
  }

  boolean countsLines() {
    return whyAbsent == null && options.mode() != Mode.CONTENTION;
  }

  private boolean byThread() {
    return options.nodes().equals("auto");
  }

  synchronized void beginReport() {
    triedForThisReport = false;
  }

  /** Null while the machine has been too busy to measure. */
  synchronized @Nullable Prices prices() {
    if (!triedForThisReport) {
      triedForThisReport = true;
      neededPrices = true;
      List<Double> given = options.transferNanos();
      if (given.isEmpty() && !Heap.isShort() && readings.wantsOne(System.nanoTime())) {
        measure();
      } else if (!given.isEmpty() && prices == null) {
        Iterator<Double> figures = given.iterator();
        for (Distance distance : Distance.values()) {
          nanos.put(distance, figures.next());
        }
        prices = cpus().prices(nanos, nodes);
      }
    }
    return prices;
  }

  private static CpuPairs cpus() {
    return new CpuPairs(Topology.ofThisProcess(), Runtime.getRuntime().availableProcessors());
  }

  /** A distance whose CPUs are too busy this time keeps its last figure. */
  private void measure() {
    CpuPairs cpus = cpus();
    TransferMeter meter =
        new TransferMeter(cpus, work -> AgentThreads.create("transfer", work), new CpuBinder());
    try {
      Map<Distance, Double> fresh = meter.measure();
      unbound = meter.couldNotBind();
      nanos.putAll(fresh);
      if (meter.isComplete(nanos) && (prices == null || !fresh.isEmpty())) {
        readings.add(nanos, System.nanoTime());
        nanos.putAll(readings.means());
        prices = cpus.prices(nanos, nodes);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** For the report, once its entries are made. */
  public synchronized @Nullable LineModel model() {
    return countsLines()
        ? new LineModel(
            byThread() ? "thread" : nodes.kind(),
            lineBytes,
            nanos,
            options.transferNanos().isEmpty())
        : null;
  }

  /** Likewise: a sentence on what is missing, or none. */
  public synchronized List<String> blindSpots() {
    if (whyAbsent != null) {
      return List.of(
          "False sharing and the time lost to moving cache lines are not seen, because "
              + whyAbsent
              + ".");
    } else if (prices == null && neededPrices) {
      return List.of(
          "The time lost to moving cache lines is unknown, because the CPUs were too busy to"
              + " measure what that costs. The option transfer gives the cost.");
    } else if (unbound) {
      return List.of(
          "Near and far moves of a cache line were not told apart, because threads cannot be bound"
              + " to CPUs here. The option transfer gives their costs.");
    }
    return List.of();
  }
}
