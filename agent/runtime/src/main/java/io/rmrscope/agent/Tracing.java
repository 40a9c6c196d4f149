package io.rmrscope.agent;

import io.rmrscope.config.Mode;
import io.rmrscope.config.Options;
import io.rmrscope.config.ThisProcess;
import io.rmrscope.config.Version;
import io.rmrscope.log.Notices;
import io.rmrscope.naming.Callers;
import io.rmrscope.probe.Sampler;
import io.rmrscope.probe.Session;
import io.rmrscope.record.Calibration;
import io.rmrscope.record.Collector;
import io.rmrscope.record.EarlierWaits;
import io.rmrscope.record.Limits;
import io.rmrscope.record.LineCosts;
import io.rmrscope.record.LockSites;
import io.rmrscope.report.LockReport;
import io.rmrscope.report.Report;
import io.rmrscope.sites.HoldSites;
import io.rmrscope.swap.Swapper;
import io.rmrscope.threads.Heap;
import io.rmrscope.topology.NodeMap;
import io.rmrscope.watch.BlindSpots;
import io.rmrscope.watch.Watcher;
import io.rmrscope.weave.PoolWeaver;
import io.rmrscope.weave.Weaver;
import java.lang.instrument.Instrumentation;
import java.lang.ref.WeakReference;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The measuring half of a running agent: the weaver, the probes and the collector, and their
 * upkeep.
 */
final class Tracing {
  /** The tables take no more than about a sixteenth of the heap, at this much for each lock. */
  private static final long HEAP_PER_TRACKED_LOCK = 16 * 512;

  private static final long TICKS_PER_ROUND = 100_000_000 / Sampler.TICK_NANOS;
  private static final int ROUNDS_PER_CALIBRATION = 10;
  private static final int MAX_ROUNDS_PER_CATCH_UP = 600;

  private final Options options;
  private final Notices notices;
  private final NodeMap nodes;
  private final @Nullable CpuLocator locator;
  private final LineCosts lineCosts;
  private final Weaver weaver;
  private final LockSites lockSites;
  private final Collector collector;
  private final EarlierWaits earlierWaits;
  private final PoolWeaver pools;
  private final Callers callers;
  private final Instrumentation instrumentation;
  private final HoldSites sites;
  private final boolean attached;
  private final ProbeHost host;
  private final Session session;
  private final Swapper swapper;
  private final long startMillis = System.currentTimeMillis();

  private volatile Report.@Nullable ProbeCost probeCost;
  private volatile boolean stoppedCleanly;

  /** Made on its own thread, so that main does not wait for it. */
  private volatile @Nullable Watcher watcher;

  // The rest belongs to the thread that calls tick.
  private @Nullable Calibration calibration;
  private WeakReference<Object> untilCollection = new WeakReference<>(new Object());
  private long ticks;
  private long rounds;
  private long catchUpAt = ROUNDS_PER_CALIBRATION;

  Tracing(Options options, Instrumentation instrumentation, Notices notices, boolean attached) {
    this.attached = attached;
    this.options = options;
    this.notices = notices;
    NodeMap chosen = NodeMap.choose(options.nodes());
    nodes =
        chosen.count() == 0 || CpuLocator.isAvailable()
            ? chosen
            : NodeMap.threadsBecause("the system does not say which CPU a thread is on");
    locator = nodes.count() == 0 ? null : new CpuLocator(nodes);
    weaver = new Weaver(instrumentation, options, notices);
    pools = new PoolWeaver(instrumentation, weaver, options);
    callers = new Callers(weaver.woven, options.wrappers());
    Limits limits = Limits.of(options.maxEntries(), Runtime.getRuntime().maxMemory());
    lockSites = new LockSites(weaver.woven, callers, options.exclude(), limits, options.mode());
    host = new ProbeHost(weaver, callers, lockSites, notices);
    long affordable = Long.highestOneBit(Runtime.getRuntime().maxMemory() / HEAP_PER_TRACKED_LOCK);
    int capacity = (int) Math.min(options.maxTracked(), affordable);
    session = new Session(host, locator, options.exact(), options.budget(), capacity);
    session.traces = options.mode() != Mode.CONTENTION;
    lineCosts = new LineCosts(options, nodes);
    session.lines = lineCosts.newTable(capacity);
    this.instrumentation = instrumentation;
    sites = new HoldSites(instrumentation, lockSites.namer);
    collector = new Collector(lockSites, session, sites, limits, notices);
    earlierWaits = new EarlierWaits(session, lockSites, callers, instrumentation);
    swapper = new Swapper(options, instrumentation, notices, session);
  }

  /** What the user should be told about the choice of nodes. */
  @Nullable String nodesNote() {
    return nodes.note();
  }

  void start() throws ClassNotFoundException {
    swapper.install();
    weaver.start(session, attached);
    pools.start(session);
    session.start();
    swapper.start();
    if (attached) {
      earlierWaits.adopt(weaver.woven.hasPools() ? pools.methods : null);
    }
  }

  /** Leaves the report readable. */
  void stop() {
    swapper.stop();
    stoppedCleanly = session.isRunning();
    session.stop();
    pools.stop();
    weaver.stop();
    stopWatching();
  }

  /** The slow parts of starting, which the application need not wait for. */
  void warmUp() throws ClassNotFoundException {
    Weaver.loadJdkLocks(true);
    calibrate();
    weaver.catchUp();
    if (locator != null) {
      locator.linkNative();
    }
  }

  /** The upkeep that is due every {@link Sampler#TICK_NANOS}. */
  void tick() {
    if (session.sampler != null && session.isRunning()) {
      session.sampler.tick();
    }
    earlierWaits.poll();
    if (++ticks % TICKS_PER_ROUND == 0) {
      round();
    }
  }

  /** Has the watcher look if that is due, and returns the time until it next is. */
  long watch() {
    pools.weaveParks();
    Watcher current = watcher();
    if (current.nanosUntilDue() <= 0 && session.isRunning()) {
      current.look();
    }
    if (session.isRunning()) {
      return current.nanosUntilDue();
    }
    stopWatching();
    return Long.MAX_VALUE;
  }

  /** Ends the open waits for monitors. For the watcher's thread, or once that has ended. */
  void stopWatching() {
    Watcher current = watcher;
    if (current != null) {
      current.finish();
    }
  }

  Watcher watcher() {
    Watcher current = watcher;
    if (current == null) {
      watcher = current = new Watcher(options, session, lockSites, callers, sites, instrumentation);
      collector.alsoCount(current::blocked);
    }
    return current;
  }

  /** The upkeep that can wait a tenth of a second. */
  private void round() {
    rounds++;
    if (untilCollection.refersTo(null)) {
      session.sweep();
      untilCollection = new WeakReference<>(new Object());
    }
    if (Heap.isShort()) {
      return; // The rest allocates.
    }
    // Sooner at first, while the probes are being compiled.
    if (rounds < ROUNDS_PER_CALIBRATION || rounds % ROUNDS_PER_CALIBRATION == 0) {
      calibrate();
    }
    if (session.weavingIsBehind || rounds >= catchUpAt) {
      // A class that loads inside a transformer is never shown to that transformer.
      weaver.catchUp();
      catchUpAt =
          rounds + Math.min(Math.max(rounds, ROUNDS_PER_CALIBRATION), MAX_ROUNDS_PER_CATCH_UP);
    }
    lockSites.nameAll();
  }

  /** Gives notice of what is only certain at the end. */
  void finish() {
    for (String text : swapper.unmatched()) {
      notices.add(text);
    }
  }

  /** Call it once it has started. */
  TurnClock newTurnClock() {
    return new TurnClock(swapper.rotations(), collector, options.turn());
  }

  void closeSlice() {
    collector.closeSlice();
  }

  void fail(Throwable cause) {
    session.stop();
    host.failed(cause);
  }

  private void calibrate() {
    if (!session.isRunning()
        || !session.traces
        || options.exclude().matches("java.util.concurrent.locks.ReentrantLock")) {
      return;
    }
    if (calibration == null) {
      calibration = new Calibration();
    }
    Report.ProbeCost cost = calibration.measure(session);
    if (cost != null) {
      probeCost = cost;
      if (session.sampler != null) {
        session.sampler.setPassageNanos(cost.passageNanos());
      }
    } else if (session.isRunning() && probeCost == null) {
      notices.error(
          "the self-test saw no access in a ReentrantLock, so the JDK's locks are not counted");
    }
  }

  Report report() {
    Watcher watching = watcher;
    List<LockReport> locks = collector.snapshot(lineCosts);
    boolean tracing = session.isRunning() || stoppedCleanly;
    Map<String, Long> dropped = new LinkedHashMap<>();
    dropped.put("entries", collector.overflowed());
    dropped.put("locks", session.evictedLocks());
    dropped.put("objects", session.evictedObjects());
    dropped.put("holds", session.lostHolds());
    dropped.put("probes", session.starvedProbes());
    dropped.put("waits", session.lostWaits());
    dropped.put("swaps", swapper.overBudget());
    dropped.put("hangs", watching == null ? 0 : watching.unlistedHangs());
    List<String> allNotices = notices.all();
    for (String pool : pools.unmatched()) {
      allNotices.add("pools=" + pool + " matches no method of a class that has loaded");
    }
    allNotices.addAll(swapper.missed(locks));
    List<String> blindSpots = BlindSpots.of(options, attached, tracing);
    blindSpots.addAll(lineCosts.blindSpots());
    return new Report(
        options.mode().word(),
        new Report.Nodes(nodes.kind(), nodes.count(), nodes.note(), lineCosts.model()),
        options.arm(),
        new Report.Run(
            Version.get(),
            Runtime.version().toString(),
            ThisProcess.pid(),
            Runtime.getRuntime().availableProcessors(),
            startMillis,
            collector.elapsedMillis()),
        new Report.AgentState(
            tracing, weaver.woven.classCount(), notices.errors(), dropped, allNotices, probeCost),
        locks,
        watching == null || !tracing ? List.of() : watching.hangs(collector::nameOf),
        blindSpots,
        collector.turns(options.turn()));
  }
}
